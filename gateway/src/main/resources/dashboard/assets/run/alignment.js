// One hit, letter against letter.
import { getJson } from '../page/api.js';
import { h } from '../page/dom.js';
import { count, percent, plural, range } from '../page/format.js';
import { openDialog } from '../page/parts.js';

const COLUMNS_A_LINE = 60;

/** A hit's read and target. In locate the pattern is the query, and the read is searched for it. */
export function sidesOf(hit, mode) {
  const query = { name: hit.query, start: hit.queryStart, end: hit.queryEnd };
  const searched = { name: hit.target, start: hit.targetStart, end: hit.targetEnd };
  return mode === 'locate' ? { read: searched, target: query } : { read: query, target: searched };
}

export async function openAlignment(path, seq, mode, signal) {
  const { hit, identity, alignment } = await getJson(`${path}/hits/${seq}`, {}, signal);
  const { read, target } = sidesOf(hit, mode);
  const labels = mode === 'locate' ? ['Pattern', 'Site'] : ['Read', 'Target'];
  const facts = {
    [mode === 'locate' ? 'Site' : 'Read']:
      `${read.name}${hit.mate ? `, mate ${hit.mate}` : ''}, ${range(read.start, read.end)}`,
    [mode === 'locate' ? 'Pattern' : 'Target']:
      `${target.name}, ${range(target.start, target.end)}`,
    Sample: hit.sample,
    Strand:
      hit.strand === '+'
        ? 'Forward'
        : `Reverse: the ${labels[0].toLowerCase()} is shown reverse-complemented`,
    Identity: `${percent(identity)}, with ${plural(hit.distance, 'difference')}`,
  };
  const shown = alignment.marks.length;
  const dialog = openDialog(
    `Alignment of hit ${count(seq)}`,
    h(
      'dl.facts',
      Object.entries(facts).map(([name, value]) => [h('dt', name), h('dd', value)]),
    ),
    h('pre.alignment', { tabindex: 0 }, lines(hit, alignment, labels)),
    shown < alignment.columns &&
      h('p.note', `The first ${count(shown)} of ${plural(alignment.columns, 'column')}.`),
    h('form.actions', { method: 'dialog' }, h('button', { autofocus: true }, 'Close')),
  );
  signal.addEventListener('abort', () => dialog.close());
}

function lines(hit, { query, marks, target }, labels) {
  const width = count(Math.max(hit.queryEnd, hit.targetEnd)).length;
  const track = (label, letters, first, direction) => {
    let position = first;
    return (from) => {
      const piece = letters.slice(from, from + COLUMNS_A_LINE);
      const start = position;
      position += direction * piece.replaceAll('-', '').length;
      const marked = [...piece].map((letter, column) =>
        marks[from + column] === '|' ? letter : h('mark', letter),
      );
      return [
        `${label.padEnd(8)}${count(start).padStart(width)} `,
        marked,
        ` ${count(position - direction)}\n`,
      ];
    };
  };
  const above =
    hit.strand === '+'
      ? track(labels[0], query, hit.queryStart + 1, 1)
      : track(labels[0], query, hit.queryEnd, -1);
  const below = track(labels[1], target, hit.targetStart + 1, 1);
  const blocks = [];
  for (let from = 0; from < marks.length; from += COLUMNS_A_LINE) {
    blocks.push(
      from > 0 && '\n',
      above(from),
      `${' '.repeat(9 + width)}${marks.slice(from, from + COLUMNS_A_LINE)}\n`,
      below(from),
    );
  }
  return blocks;
}
