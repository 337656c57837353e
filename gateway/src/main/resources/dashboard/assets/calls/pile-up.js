// What the reads show at each change of a gene, and at each base that they leave in doubt.
import { h } from '../page/dom.js';
import { count, percent, plural } from '../page/format.js';
import { changesOf, changeText } from './words.js';

/** The bases shown on each side of a change, and the most that one table has. */
const CONTEXT = 4;
const WIDEST = 21;

const READINGS = [
  ['a', 'A'],
  ['c', 'C'],
  ['g', 'G'],
  ['t', 'T'],
  ['deleted', 'Missing'],
  ['inserted', 'Extra after'],
];

/** Each is {change, columns}: the changes first, then stretches without one. */
export function sitesOf(gene) {
  const { pileUp } = gene;
  const changes = changesOf(gene);
  const within = (change, { position }) =>
    position >= change.position - CONTEXT && position <= lastBase(change) + CONTEXT;
  const sites = changes.map((change) => ({
    change,
    columns: pileUp.filter((column) => within(change, column)),
  }));
  const stretches = [];
  for (const column of pileUp) {
    const last = stretches.at(-1);
    if (last?.at(-1).position === column.position - 1 && last.length < WIDEST) last.push(column);
    else stretches.push([column]);
  }
  const inDoubt = stretches.filter(
    (columns) => !changes.some((change) => columns.some((column) => within(change, column))),
  );
  return [...sites, ...inDoubt.map((columns) => ({ change: null, columns }))];
}

export function pileUpOf({ change, columns }) {
  const shown = columns.slice(0, WIDEST);
  const marked = ({ position }) =>
    change && position >= change.position && position <= lastBase(change);
  const cell = (column, key) => {
    const share =
      column[key] / Math.max(1, column.a + column.c + column.g + column.t + column.deleted);
    const kind = key === column.base.toLowerCase() ? 'same' : 'other';
    return h(
      'td',
      { class: kind, style: `--level: ${(55 * share).toFixed()}%` },
      column[key] > 0 && count(column[key]),
    );
  };
  const head = (column) =>
    h(
      'th',
      { scope: 'col', class: marked(column) && 'marked' },
      h('small', column.position),
      column.base,
    );
  return h(
    'figure.site',
    h(
      'figcaption',
      change
        ? captionOf(change)
        : [
            h('strong', 'No change is established here'),
            h('small', 'Some reads differ. Sequencing errors and other alleles both do that.'),
          ],
    ),
    h(
      'div.scroll',
      h(
        'table.pile-up',
        h('thead', h('tr', h('th', { scope: 'row' }, 'Panel'), shown.map(head))),
        h(
          'tbody',
          READINGS.map(([key, label]) =>
            h(
              'tr',
              h('th', { scope: 'row' }, label),
              shown.map((column) => cell(column, key)),
            ),
          ),
        ),
      ),
    ),
  );
}

function captionOf(change) {
  const { support, depth, note } = change;
  return [
    h('strong', changeText(change), note && ` · ${note}`),
    h(
      'small',
      `${count(support)} of ${plural(depth, 'molecule')} (${percent(support / Math.max(1, depth))})`,
    ),
  ];
}

const lastBase = ({ position, removed }) => position + Math.max(0, removed - 1);
