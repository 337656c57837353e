// One gene in one sample, with the evidence for its call.
import { getJson } from '../page/api.js';
import { areaChart } from '../page/chart.js';
import { h, update } from '../page/dom.js';
import { bases, compact, count, listed, plural, sentence } from '../page/format.js';
import { button, card, empty, errorBox, table, tile } from '../page/parts.js';
import { problemsOf, runBadge, runTitle } from '../run/heading.js';
import { pollRun } from '../run/poll-run.js';
import { depthBars, since, spanOf } from './growth.js';
import { pileUpOf, sitesOf } from './pile-up.js';
import {
  caveat,
  changesOf,
  perCent,
  PROTEINS,
  sampleAddress,
  statusBadge,
  STATUSES,
  times,
} from './words.js';

const SITES_AT_ONCE = 6;
const ALTERNATIVES_NAMED = 12;

export function geneView({ signal, id, part: row }) {
  const path = `v1/runs/${id}`;
  const errors = errorBox();
  const head = h('div', h('p.trail', h('a', { href: `#/runs/${id}` }, 'Back to the run')));
  const notices = h('div.alerts');
  const tiles = h('div.tiles');
  const about = h('div.stack');
  const sites = h('div.stack');
  const history = h('div.stack');
  const consensus = h('pre.alignment.consensus');
  const coverage = areaChart(signal, {
    xLabels: bases,
    yLabels: (depth) => `${compact(depth)}×`,
    describe: (position, depth) => `Around base ${count(position + 1)}: depth ${times(depth)}`,
  });
  const body = h(
    'div.stack',
    { hidden: true },
    notices,
    tiles,
    h('div.columns', card('Coverage', '', coverage.element), card('The call', '', about, caveat())),
    card(
      'Pile-up',
      'How many reads show each base. Deep samples count a subset of their reads.',
      sites,
    ),
    h(
      'div.columns',
      card('Evidence over time', '', history),
      card('Consensus', 'Lower case is not settled, and N has no reads.', consensus),
    ),
  );
  let sitesShown = SITES_AT_ONCE;

  function showSites(gene) {
    const all = sitesOf(gene);
    const more = () => {
      sitesShown *= 4;
      refresh();
    };
    update(
      sites,
      all.length > 0
        ? h('div.sites', all.slice(0, sitesShown).map(pileUpOf))
        : empty(
            ['unresolved', 'partial'].includes(gene.status)
              ? 'The reads establish no change, but are too few to rule one out everywhere.'
              : 'The reads establish no change, and dispute no base.',
          ),
      all.length > sitesShown &&
        h(
          'p',
          `The first ${count(sitesShown)} of ${plural(all.length, 'place')}. `,
          button('Show more', more, 'link'),
        ),
    );
  }

  async function draw(run) {
    const gene = await getJson(`${path}/genes/${encodeURIComponent(row)}`, {}, signal).catch(
      (error) => {
        // A call that has been withdrawn must not stay on the page.
        if (error.status === 404) body.hidden = true;
        throw error;
      },
    );
    const { depths, length } = gene;
    const changes = changesOf(gene);
    document.title = `${gene.gene} in ${gene.sample} · nearmiss`;
    body.hidden = false;
    update(
      head,
      h(
        'p.trail',
        h('a', { href: `#/runs/${id}` }, runTitle(run)),
        ' › ',
        h('a', { href: sampleAddress(id, gene.sample) }, gene.sample),
        ' ',
        runBadge(run),
      ),
      h('h1', gene.gene, ' ', statusBadge(gene.status)),
      h('p.subtitle', STATUSES[gene.status].meaning),
    );
    update(
      notices,
      problemsOf(run),
      gene.warnings.map((warning) => h('p.notice', h('strong', 'Warning: '), sentence(warning))),
      gene.control &&
        h(
          'p.error',
          'The negative control ',
          h('a', { href: sampleAddress(id, gene.control) }, gene.control),
          ' has this gene too, at a tenth of this depth or more. It may be contamination.',
        ),
    );
    update(tiles, tilesOf(gene));
    update(about, factsOf(gene));
    update(history, historyOf(run, gene.history));
    update(consensus, gene.consensus);
    showSites(gene);
    coverage.draw(
      [0, ...depths.map((_, bin) => ((bin + 0.5) * length) / depths.length), length],
      [depths[0], ...depths, depths.at(-1)],
      `Depth along all ${count(length)} bases.${changes.length > 0 ? ' Orange lines mark the changes.' : ''}`,
      changes.map(({ position }) => position),
    );
  }

  const refresh = pollRun({ path, signal, errors }, draw, () => sitesShown);
  return [head, errors.element, body];
}

function tilesOf(gene) {
  return [
    tile(gene.location.length > 0 ? 'Contigs' : 'Reads', count(gene.reads), 'given to this gene'),
    tile('Depth', times(gene.depth), 'over an average base'),
    gene.share < 100 && tile('Share', perCent(gene.share), 'of this gene’s molecules'),
    tile('Coverage', perCent(gene.coverage), `of ${plural(gene.length, 'base')}`),
    tile('Identity', perCent(gene.identity), 'of the consensus'),
    tile(
      'Changes',
      count(changesOf(gene).length),
      gene.totalMixed > 0
        ? `${count(gene.totalMixed)} in only some molecules`
        : 'that the reads establish',
    ),
  ];
}

function factsOf({ target, class: drugClass, note, alternatives, protein, location, linked }) {
  const facts = [
    ['Panel sequence', target],
    ['Drug class', drugClass],
    ['Note', note],
    ['Protein', PROTEINS[protein]],
    ['Location', location.join(', ')],
    ['Linked to', linked.join(', ')],
    ['Could also be', listed(alternatives, alternatives.length, ALTERNATIVES_NAMED)],
  ];
  return h(
    'dl.facts',
    facts.filter(([, text]) => text).map(([term, text]) => [h('dt', term), h('dd', text)]),
  );
}

function historyOf(run, steps) {
  const span = spanOf(run, steps);
  const columns = [
    { title: 'After', cell: (step) => since(step, span) },
    { title: 'Called as', cell: (step) => h('span.wraps', step.target) },
    { title: 'Status', cell: (step) => statusBadge(step.status) },
    { title: 'Reads', numeric: true, cell: (step) => count(step.reads) },
    { title: 'Depth', numeric: true, cell: (step) => times(step.depth) },
  ];
  const turns = steps.filter((step) => step.id != null || step === steps.at(-1));
  return [h('div.large', depthBars(steps, span)), h('div.short', table(columns, turns))];
}
