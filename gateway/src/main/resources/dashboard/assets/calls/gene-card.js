// The answer: which genes each sample holds, with a search that knows the panel.
import { getJson } from '../page/api.js';
import { keptChoice } from '../page/choice.js';
import { h, update } from '../page/dom.js';
import { count, plural } from '../page/format.js';
import { button, empty, searchInput } from '../page/parts.js';
import { geneGrid, gridKey } from './gene-grid.js';
import { geneList, sorted } from './gene-list.js';
import { searchAnswer } from './search-answer.js';
import { caveat, statusKey, whyNoGenes } from './words.js';

const ROWS_AT_ONCE = 300;

/** For a whole run, or for the one sample that the page names. */
export function geneCard({ path, signal, sample, refresh }) {
  const { get, choose } = keptChoice(
    `${path}/${sample ?? ''}`,
    { sort: { key: 'class', reversed: false }, grid: false, rows: ROWS_AT_ONCE, search: '' },
    refresh,
  );
  const search = searchInput('Find a gene or drug', get().search, (text) =>
    choose({ search: text }),
  );
  const answer = h('div.stack', { role: 'status' });
  const key = h('div');
  const tally = h('span.note');
  const layouts = h('div.toggle', { role: 'group', 'aria-label': 'Layout' });
  const content = h('div.stack');
  const element = h(
    'section.card',
    h(
      'div.card-head',
      h('div.actions', h('h2', sample ? 'Genes' : 'Genes by sample'), tally),
      h('div.actions', search, layouts),
    ),
    answer,
    content,
    key,
    caveat(),
  );

  /** Draws the samples, and returns the genes that it shows, in their order. */
  async function show(run, all) {
    const { sort, grid, rows, search: text } = get();
    const verdicts =
      (text || grid) && (await getJson(`${path}/find`, { name: text, sample }, signal));
    const samples = sorted(judged(all, verdicts, text), sort);
    const found = samples.filter(({ genes }) => genes.length > 0);
    const shown = found.flatMap(({ genes }) => genes);
    const layout = (label, isGrid) =>
      h(
        'button',
        {
          type: 'button',
          'aria-pressed': String(grid === isGrid),
          onclick: () => choose({ grid: isGrid }),
        },
        label,
      );
    update(tally, all.length > 0 && tallyOf(all, sample));
    update(layouts, all.length > 1 && [layout('List', false), layout('Grid', true)]);

    update(answer, text && searchAnswer(run, text, verdicts, samples));
    update(key, shown.length > 0 && statusKey(shown, grid ? gridKey() : []));

    if (text && found.length === 0) {
      update(content);
    } else if (all.length === 0) {
      update(
        content,
        empty(run.state === 'open' ? 'Waiting for the first reads.' : 'This run had no reads.'),
      );
    } else if (sample && found.length === 0) {
      update(content, empty(`${whyNoGenes(all[0], run)}.`));
    } else if (grid && found.length > 0) {
      update(content, geneGrid(run, samples));
    } else {
      const listed = text ? found : samples;
      const first = firstSamples(listed, rows);
      const more = () => choose({ rows: rows + ROWS_AT_ONCE });
      update(
        content,
        geneList(run, first, { sort, headed: !sample, onSort: (next) => choose({ sort: next }) }),
        first.length < listed.length &&
          h(
            'p',
            `The first ${count(first.length)} of ${plural(listed.length, 'sample')}. `,
            button('Show more', more, 'link'),
          ),
      );
    }
    return shown;
  }

  return { element, show, choice: get };
}

/** The samples with the server's verdicts and, in a search, only the genes that bear on it. */
function judged(samples, verdicts, text) {
  const bySample = new Map(verdicts ? verdicts.samples.map((each) => [each.sample, each]) : []);
  return samples.map((each) => {
    const { verdict = null, rows = [] } = bySample.get(each.sample) ?? {};
    const genes = each.genes.map((gene) => {
      const judgement = rows.find(({ row }) => row === gene.row);
      return { ...gene, group: judgement?.gene ?? gene.gene, verdict: text && judgement?.verdict };
    });
    const kept = text ? genes.filter((gene) => gene.verdict) : genes;
    return { ...each, verdict, totalGenes: genes.length, genes: kept };
  });
}

function firstSamples(samples, rows) {
  let left = rows;
  return samples.filter(({ genes }) => {
    const fits = left > 0;
    left -= genes.length + 1;
    return fits;
  });
}

function tallyOf(samples, onlyOne) {
  const genes = samples.flatMap((each) => each.genes);
  const holding = samples.filter((each) => each.genes.length > 0).length;
  const unsure = ['unresolved', 'partial'].map((status) => {
    const rows = genes.filter((gene) => gene.status === status).length;
    return rows > 0 ? `, ${count(rows)} ${status}` : '';
  });
  const where = onlyOne ? '' : ` in ${count(holding)} of ${plural(samples.length, 'sample')}`;
  return `${count(genes.length)} found${where}${unsure.join('')}`;
}
