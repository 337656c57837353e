// Each sample's genes as rows of one sortable table.
import { h } from '../page/dom.js';
import { count, plural, sentence } from '../page/format.js';
import { badge } from '../page/parts.js';
import { verdictBadge } from './search-answer.js';
import {
  changesOf,
  changeText,
  geneAddress,
  isDoubted,
  perCent,
  PROTEINS,
  sampleAddress,
  statusBadge,
  STATUSES,
  times,
  typeBadge,
  whyNoGenes,
} from './words.js';

const CHANGES_SHOWN = 3;
const natural = new Intl.Collator(undefined, { numeric: true });

/** Genes without a class come last. */
export const byClass = (a, b) =>
  Number(!a.class) - Number(!b.class) ||
  natural.compare(a.class, b.class) ||
  natural.compare(a.target, b.target);

const figure = (key, title, hint, text) => ({
  key,
  title,
  hint,
  numeric: true,
  order: (a, b) => b[key] - a[key],
  cell: (gene) => gene[key] != null && text(gene[key]),
});

const rank = ({ status }) => Object.keys(STATUSES).indexOf(status);

function columnsOf(id) {
  return [
    {
      key: 'class',
      title: 'Drug class',
      order: byClass,
      cell: (gene, repeated) =>
        h('span.drug-class', { class: repeated && 'unseen' }, gene.class || '–'),
    },
    {
      key: 'target',
      title: 'Gene',
      order: (a, b) => natural.compare(a.target, b.target),
      cell: (gene) =>
        h(
          'a.gene.name',
          { href: geneAddress(id, gene.row), title: gene.target },
          gene.gene,
          gene.target.startsWith(gene.gene) && h('small', gene.target.slice(gene.gene.length)),
        ),
    },
    {
      key: 'status',
      title: 'Status',
      order: (a, b) => rank(a) - rank(b),
      cell: (gene) => statusBadge(gene.status),
    },
    {
      key: 'changes',
      title: 'Remarks',
      order: (a, b) =>
        Number(isDoubted(b)) - Number(isDoubted(a)) ||
        b.totalChanges + b.totalMixed - a.totalChanges - a.totalMixed,
      cell: remarks,
    },
    figure('reads', 'Reads', 'The reads given to this gene', count),
    figure('depth', 'Depth', 'Reads over an average base of the gene', times),
    figure('share', 'Share', 'Of the molecules of this gene and its relatives', perCent),
    figure('coverage', 'Coverage', 'How much of the gene the consensus spans', perCent),
    figure('identity', 'Identity', 'Of the consensus against the panel’s sequence', perCent),
  ];
}

function remarks(gene) {
  const { totalAlternatives, control } = gene;
  const changes = changesOf(gene);
  const more = changes.length + gene.totalChanges - gene.changes.length - CHANGES_SHOWN;
  // Unsent mixed changes may be among the majority's too, so the two cannot be added.
  const rest =
    gene.totalMixed > gene.mixed.length
      ? `more, ${count(gene.totalMixed)} mixed in all`
      : `${count(more)} more`;
  const change = (each) =>
    h(
      'span',
      h('code', { class: each.note != null && 'known' }, changeText(each)),
      each.note && ` ${each.note}`,
    );
  return h(
    'div.remarks',
    verdictBadge(gene),
    control && badge(`▲ Also in the control ${control}`, 'bad'),
    gene.warnings.map((warning) => h('small.problem', `▲ ${sentence(warning)}`)),
    gene.protein === 'broken' && h('span.badge.bad', { title: PROTEINS.broken }, 'Protein broken'),
    gene.status !== 'partial' &&
      gene.coverage < 99 &&
      h('span', `${perCent(gene.coverage)} covered`),
    changes.slice(0, CHANGES_SHOWN).map(change),
    more > 0 && h('small', `and ${rest}`),
    totalAlternatives > 0 &&
      h(
        'small',
        { title: gene.alternatives.join(', ') },
        `${plural(totalAlternatives, 'other allele fits', 'other alleles fit')} as well`,
      ),
  );
}

/** The samples, each with its genes in the order that sort = {key, reversed} asks for. */
export function sorted(samples, sort) {
  const { order } = columnsOf('').find(({ key }) => key === sort.key);
  const compare = (a, b) => (sort.reversed ? -1 : 1) * order(a, b) || byClass(a, b);
  return samples.map((sample) => ({ ...sample, genes: sample.genes.toSorted(compare) }));
}

export function geneList(run, samples, { sort, onSort, headed }) {
  const any = (test) => samples.some(({ genes }) => genes.some(test));
  const telling = { class: any((gene) => gene.class), share: any((gene) => gene.share < 100) };
  const columns = columnsOf(run.id).filter(({ key }) => telling[key] ?? true);
  const align = (column) => (column.numeric ? 'number' : column.key === 'class' && 'drug-class');

  const head = (column) => {
    const chosen = sort.key === column.key;
    const rising = sort.reversed === Boolean(column.numeric);
    const onclick = () => onSort({ key: column.key, reversed: chosen && !sort.reversed });
    return h(
      'th',
      {
        scope: 'col',
        class: align(column),
        'aria-sort': chosen && (rising ? 'ascending' : 'descending'),
      },
      h('button.sort', { type: 'button', title: column.hint, onclick }, column.title),
    );
  };
  const heading = (sample) =>
    h(
      'tr.sample',
      h(
        'th',
        { scope: 'rowgroup', colspan: columns.length },
        h(
          'div.actions',
          h(
            'a.name',
            { href: sampleAddress(run.id, sample.sample), title: sample.sample },
            sample.sample,
          ),
          typeBadge(sample),
          sample.reads === 0
            ? badge(whyNoGenes(sample, run), 'warn')
            : h('small', amounts(sample, run)),
        ),
      ),
    );
  const row = (gene, index, genes) => {
    const repeated = sort.key === 'class' && genes[index - 1]?.class === gene.class;
    return h(
      'tr',
      { class: repeated && 'same-class' },
      columns.map((column) => h('td', { class: align(column) }, column.cell(gene, repeated))),
    );
  };
  return h(
    'div.scroll',
    h(
      'table.genes',
      h('thead', h('tr', columns.map(head))),
      samples.map((sample) => h('tbody', headed && heading(sample), sample.genes.map(row))),
    ),
  );
}

function amounts(sample, run) {
  const found = sample.totalGenes > 0 ? plural(sample.totalGenes, 'gene') : whyNoGenes(sample, run);
  return `${found} in ${plural(sample.reads, sample.assembly ? 'contig' : 'read')}`;
}
