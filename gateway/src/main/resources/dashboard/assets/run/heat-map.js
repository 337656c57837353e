// Which sample holds which target. It is a table, so that it can be read aloud and tabbed through.
import { h, update } from '../page/dom.js';
import { compact, fractional, percent, plural } from '../page/format.js';
import { empty, name, setOptions } from '../page/parts.js';
import { UNNAMED_SAMPLE } from './targets.js';

const MAX_ROWS = 25;
const MAX_COLUMNS = 100;

/** Each measure's text, and its shade from 0 to 1. Counts are shaded by their logarithm. */
const MEASURES = {
  sharedReads: {
    label: 'Reads it is best for',
    text: (reads) => (reads < 1000 ? fractional(reads) : compact(reads)),
    shade: logShare,
  },
  reads: { label: 'All reads', text: compact, shade: logShare },
  breadth: { label: 'Breadth', text: percent, shade: (share) => share },
};

function logShare(value, largest) {
  return Math.log1p(value) / Math.log1p(largest);
}

export function heatMap({ choose }) {
  const measure = h('select', { 'aria-label': 'What the heat map shows', onchange: draw });
  setOptions(
    measure,
    Object.entries(MEASURES).map(([key, { label }]) => [key, label]),
  );
  const grid = h('div.short');
  const note = h('p.note');
  let summary = { samples: [], targets: [] };

  function draw() {
    const key = measure.value;
    const samples = summary.samples.slice(0, MAX_COLUMNS);
    const targets = summary.targets.filter((row) => row[key] > 0).slice(0, MAX_ROWS);
    const largest = Math.max(
      ...targets.map((row) => Math.max(...row.samples.map((figures) => figures[key]))),
    );

    const cell = (target, sample, figures) => {
      if (!figures?.[key]) return h('td', h('span', { 'aria-label': 'none' }, '·'));
      const shade = MEASURES[key].shade(figures[key], largest);
      // The middle shades are skipped: neither dark nor light text is readable on them.
      const level = shade > 0.7 ? 82 + (shade - 0.7) * 60 : 10 + shade * 52;
      const attributes = {
        type: 'button',
        class: shade > 0.7 ? 'strong' : '',
        style: `--level: ${level.toFixed()}%`,
        title: `${target} in ${sample}: ${plural(figures.reads, 'read')}, best for ${fractional(figures.sharedReads)}, ${percent(figures.breadth)} breadth`,
        onclick: () => choose({ target, sample }),
      };
      return h('td', h('button', attributes, MEASURES[key].text(figures[key])));
    };
    const row = ({ target, samples: found }) => {
      const bySample = new Map(found.map((figures) => [figures.sample, figures]));
      return h(
        'tr',
        h('th', { scope: 'row' }, name(target)),
        samples.map(({ sample }) => cell(target, sample, bySample.get(sample))),
      );
    };
    const column = ({ sample, reads }) =>
      h(
        'th',
        { scope: 'col' },
        name(sample),
        h('small', `${compact(reads)} ${reads === 1 ? 'read' : 'reads'}`),
      );
    const heat = h(
      'table.heat',
      h('thead', h('tr', h('td'), samples.map(column))),
      h('tbody', targets.map(row)),
    );
    update(
      grid,
      targets.length > 0
        ? h('div.scroll', heat)
        : empty('Each sample’s targets appear here once there are hits.'),
    );
    update(
      note,
      samples.length === 1 &&
        samples[0].sample === UNNAMED_SAMPLE &&
        'These reads have no barcodes, so they are one sample. ',
      targets.length === MAX_ROWS && `The first ${MAX_ROWS} targets. `,
      samples.length < summary.samples.length && `The first ${MAX_COLUMNS} samples. `,
      targets.length > 0 &&
        'A stronger colour means more. Choose a cell to see that sample’s coverage.',
    );
  }

  function show(latest) {
    summary = latest;
    draw();
  }
  return {
    element: h(
      'section.card',
      h('div.card-head', h('h2', 'Targets by sample'), measure),
      grid,
      note,
    ),
    show,
  };
}
