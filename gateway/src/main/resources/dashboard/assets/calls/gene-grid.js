// Genes against samples, to see at a glance which samples share one.
import { h } from '../page/dom.js';
import { compact } from '../page/format.js';
import { name } from '../page/parts.js';
import { byClass } from './gene-list.js';
import {
  changesOf,
  changeText,
  geneAddress,
  isDoubted,
  isNegative,
  sampleAddress,
  STATUSES,
  times,
} from './words.js';

/** A page redraws a larger table too slowly. */
const MOST_CELLS = 20000;

export const gridKey = () => [
  [h('strong', '12×'), 'depth'],
  [h('strong.problem', '▲'), 'also in a control, or has a warning'],
  [h('strong', '·'), 'not called'],
  [h('strong', '?'), 'no reads, so no result'],
];

/** A row holds all alleles of one gene. */
export function geneGrid(run, samples) {
  const byGene = new Map();
  for (const gene of samples.flatMap(({ genes }) => genes).sort(byClass)) {
    if (!byGene.has(gene.group)) byGene.set(gene.group, []);
    byGene.get(gene.group).push(gene);
  }
  const rows = [...byGene.values()].slice(0, Math.ceil(MOST_CELLS / samples.length));
  const classes = rows.some(([first]) => first.class);

  const link = (gene) => {
    const { label, mark } = STATUSES[gene.status];
    const title = [
      `${gene.target} in ${gene.sample}: ${label}, ${times(gene.depth)}`,
      ...changesOf(gene).map(changeText),
      gene.control && `also in the control ${gene.control}`,
      ...gene.warnings,
    ]
      .filter(Boolean)
      .join(', ');
    return h(
      'a',
      { href: geneAddress(run.id, gene.row), class: gene.status, title, 'aria-label': title },
      `${mark} ${times(gene.depth)}`,
      isDoubted(gene) && h('span.problem', ' ▲'),
      gene.gene !== gene.group &&
        !['unresolved', 'partial'].includes(gene.status) &&
        h('small.name', gene.gene),
    );
  };
  const cell = (found, { sample, reads }) => {
    const own = found.filter((gene) => gene.sample === sample);
    const none =
      reads === 0
        ? h('span', { 'aria-label': 'no reads' }, '?')
        : h('span', { 'aria-label': 'not called' }, '·');
    return h('td', own.length > 0 ? own.map(link) : none);
  };
  const row = (found, index) =>
    h(
      'tr',
      classes &&
        h(
          'th.drug-class',
          rows[index - 1]?.[0].class !== found[0].class && name(found[0].class || '–'),
        ),
      h('th', { scope: 'row' }, name(found[0].group)),
      samples.map((sample) => cell(found, sample)),
    );
  const column = (sample) =>
    h(
      'th',
      { scope: 'col' },
      h(
        'a.name',
        { href: sampleAddress(run.id, sample.sample), title: sample.sample },
        sample.sample,
      ),
      h(
        'small',
        isNegative(sample) && 'control, ',
        sample.reads === 0
          ? 'no reads'
          : `${compact(sample.reads)} ${sample.assembly ? 'contig' : 'read'}${sample.reads > 1 ? 's' : ''}`,
      ),
    );
  return [
    h(
      'div.scroll',
      h(
        'table.heat.grid',
        h('thead', h('tr', classes && h('td.drug-class'), h('td'), samples.map(column))),
        h('tbody', rows.map(row)),
      ),
    ),
    rows.length < byGene.size &&
      h('p.note', `The first ${rows.length} genes. Search to see others.`),
  ];
}
