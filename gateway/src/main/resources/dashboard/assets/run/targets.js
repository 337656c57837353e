// The answer: targets ranked by evidence.
import { h, update } from '../page/dom.js';
import { bases, count, fractional, percent, plural, rounded } from '../page/format.js';
import { empty, searchInput, setOptions, table } from '../page/parts.js';

/** The service's name for the sample of reads that have no barcode. */
export const UNNAMED_SAMPLE = 'default';

/** Whether others explain nearly all of a target's reads as well or better. */
const isLookAlike = ({ reads, sharedReads }) => sharedReads < Math.max(0.25, reads / 100);

export function targetRanking({ choose, search: atFirst }) {
  const sample = h('select', {
    'aria-label': 'Sample',
    onchange: () => choose({ sample: sample.value }),
  });
  const search = searchInput('Find a target', atFirst, (text) =>
    choose({ search: text, target: '' }),
  );
  const list = h('div.short');
  const note = h('p.note');
  const element = h(
    'section.card',
    h(
      'div.card-head',
      h('h2', 'Targets, strongest evidence first'),
      h('div.inline', search, sample),
    ),
    list,
    note,
  );

  const columnsOf = ({ paired }) => [
    {
      title: 'Target',
      cell: ({ target, length }) =>
        h('button.link.name', { type: 'button', title: `${target} (${bases(length)})` }, target),
    },
    {
      title: paired ? 'Pairs' : 'Reads',
      numeric: true,
      cell: (row) => count(row.reads),
      hint: 'Those with at least one hit on this target',
    },
    {
      title: 'Best for',
      numeric: true,
      cell: (row) => fractional(row.sharedReads),
      hint: 'Reads that no other target explains better. Targets that tie for a read share it.',
    },
    {
      title: 'Breadth',
      numeric: true,
      cell: (row) => bar(row.breadth),
      hint: 'How much of the target is covered by hits',
    },
    {
      title: 'Depth',
      numeric: true,
      cell: (row) => `${rounded(row.depth)}×`,
      hint: 'Hits over an average letter of the target',
    },
    {
      title: 'Identity',
      numeric: true,
      cell: (row) => percent(row.identity),
      hint: 'Matching letters within the hits',
    },
  ];

  function show(run, summary, chosen) {
    setOptions(sample, sampleOptions(summary.samples), chosen.sample);
    sample.hidden = summary.samples.length < 2;
    const rowAttributes = (row) => ({
      class: isLookAlike(row) ? 'faint' : 'choosable',
      'aria-current': String(row.target === chosen.target),
      onclick: () => choose({ target: row.target }),
    });
    const { targets, totalTargets } = summary;
    update(
      list,
      targets.length > 0
        ? table(columnsOf(run.settings), targets, rowAttributes)
        : empty(whyNone(run, chosen)),
    );
    update(
      note,
      targets.length > 0 && [
        targets.length < totalTargets
          ? `The first ${count(targets.length)} of ${plural(totalTargets, 'target')} with hits. `
          : `${plural(totalTargets, 'target')} with hits. `,
        'Ranked by “best for” times breadth, so a gene comes before its look-alikes.',
      ],
    );
  }
  return { element, show };
}

export function sampleOptions(samples) {
  return [['', 'All samples'], ...samples.map(({ sample }) => [sample, sample])];
}

function bar(part) {
  return h('span.bar', h('i', { style: `--filled: ${100 * part}%` }), h('span', percent(part)));
}

function whyNone(run, { search, sample }) {
  if (search) return `No target with hits is named “${search}”.`;
  if (run.reads === 0)
    return run.state === 'open' ? 'Waiting for the first reads.' : 'This run had no reads.';
  const where = sample ? `in ${sample}` : `in ${plural(run.reads, 'read')}`;
  return run.complete ? `No target was found ${where}.` : `No target ${where} so far.`;
}
