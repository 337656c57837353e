// How each gene's depth grew while reads arrived, and when its allele was settled.
import { getJson } from '../page/api.js';
import { h, update } from '../page/dom.js';
import { count, plural } from '../page/format.js';
import { card } from '../page/parts.js';
import { geneAddress, STATUSES, times } from './words.js';

const MOST_LANES = 24;

/** The last step gets this share of the width, since it has no end. */
const TAIL = 0.06;

export function growthCard({ id, path, signal, sample }) {
  const lanes = h('div.lanes');
  const note = h('p.note');
  const element = card('Evidence over time', '', lanes, note);

  async function load(run, genes) {
    const shown = genes.slice(0, MOST_LANES);
    element.hidden = shown.length === 0;
    if (element.hidden) return;
    const { rows } = await getJson(
      `${path}/history`,
      { rows: shown.map(({ row }) => row).join() },
      signal,
    );
    const stepsOf = new Map(rows.map(({ row, steps }) => [row, steps]));
    const span = spanOf(
      run,
      rows.flatMap(({ steps }) => steps),
    );
    update(
      lanes,
      shown
        .filter(({ row }) => stepsOf.has(row))
        .map((gene) =>
          h(
            'div.lane',
            h(
              'div.lane-name',
              h('a.name', { href: geneAddress(id, gene.row), title: gene.target }, gene.gene),
              !sample && h('small.name', gene.sample),
            ),
            depthBars(stepsOf.get(gene.row), span),
            h(
              'div.lane-end',
              h('strong', times(gene.depth)),
              h('small', outcome(stepsOf.get(gene.row), span)),
            ),
          ),
        ),
    );
    update(
      note,
      `Each gene’s depth, on its own scale, over the first ${elapsed(span.length)} of the run. It is grey while the gene is unresolved or partial. A gene that stays grey needs more reads. `,
      genes.length > shown.length &&
        `These are the first ${count(shown.length)} of ${plural(genes.length, 'gene')}; search or open a sample to see others.`,
    );
  }

  return { element, load };
}

/** From the run's start to the last of these steps, in milliseconds. */
export function spanOf(run, steps) {
  const start = Date.parse(run.createdAt);
  return { start, length: Math.max(1000, ...steps.map(({ time }) => Date.parse(time) - start)) };
}

export function depthBars(steps, span) {
  const top = Math.max(...steps.map(({ depth }) => depth));
  const place = (step) =>
    step ? ((1 - TAIL) * (Date.parse(step.time) - span.start)) / span.length : 1;
  const bar = (step, index) =>
    h('i', {
      class: step.status,
      style: `left: ${100 * place(step)}%; right: ${100 - 100 * place(steps[index + 1])}%; height: ${(100 * step.depth) / top}%`,
      title: `After ${since(step, span)}: ${step.target}, ${step.status}, ${plural(step.reads, 'read')}, ${times(step.depth)}`,
    });
  return h(
    'div.bars',
    { role: 'img', 'aria-label': `Depth over time: ${outcome(steps, span)}` },
    steps.map(bar),
  );
}

export const since = (step, span) => elapsed(Date.parse(step.time) - span.start);

function outcome(steps, span) {
  const last = steps.findLast((step) => step.id != null);
  return ['unresolved', 'partial'].includes(last.status)
    ? `seen after ${since(steps[0], span)}`
    : `${STATUSES[last.status].label.toLowerCase()} after ${since(last, span)}`;
}

function elapsed(milliseconds) {
  const seconds = Math.max(1, Math.round(milliseconds / 1000));
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
