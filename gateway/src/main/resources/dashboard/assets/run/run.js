// A run's page. Every figure on it is the server's own total, never a sum kept here, so that a
// reconnection cannot count anything twice.
import { getJson } from '../page/api.js';
import { h } from '../page/dom.js';
import { poll } from '../page/live.js';
import { errorBox } from '../page/parts.js';
import { alertList } from './alerts.js';
import { coverageChart, throughputChart } from './charts.js';
import { heading } from './heading.js';
import { heatMap } from './heat-map.js';
import { hitTable } from './hit-table.js';
import { inputList } from './inputs.js';
import { targetRanking } from './targets.js';

const MAX_TARGETS = 100;
const bySampleName = new Intl.Collator(undefined, { numeric: true });

export function runView({ signal, id }) {
  const path = `v1/runs/${id}`;
  const errors = errorBox();
  /** What the user has picked; with no target, the first in the ranking stands in. */
  let chosen = { sample: '', target: '', search: '' };
  let drawn = '';

  const choose = (change) => {
    chosen = { ...chosen, ...change };
    refresh();
  };
  const page = { id, path, signal, errors, choose, refresh: () => refresh() };
  const top = heading(page);
  const alerts = alertList(page);
  const ranking = targetRanking(page);
  const heat = heatMap(page);
  const coverage = coverageChart(page);
  const throughput = throughputChart(page);
  const inputs = inputList(page);
  const hits = hitTable(page);
  const body = h(
    'div.stack',
    { hidden: true },
    top.problems,
    inputs.progress,
    alerts.element,
    top.tiles,
    h('div.columns', ranking.element, coverage.element, heat.element, throughput.element),
    inputs.element,
    hits.element,
  );

  async function summaryOf(sample, search) {
    const summary = await getJson(
      `${path}/summary`,
      { sample, target: search && `*${search}*`, limit: MAX_TARGETS },
      signal,
    );
    summary.samples.sort((a, b) => bySampleName.compare(a.sample, b.sample));
    return summary;
  }

  async function drawResults(run, { sample, target, search }) {
    const all = await summaryOf('', search);
    const ranked = sample ? { ...(await summaryOf(sample, search)), samples: all.samples } : all;
    const shown = { sample, search, target: target || ranked.targets[0]?.target };
    body.hidden = false;
    top.show(run, all.samples);
    ranking.show(run, ranked, shown);
    heat.show(all);
    hits.show(run, all);
    await Promise.all([coverage.load(shown), alerts.load(run)]);
  }

  const refresh = poll(
    signal,
    1000,
    async () => {
      inputs.showUploads();
      const run = await getJson(path, {}, signal);
      const state = JSON.stringify([run, chosen]);
      if (state !== drawn) await drawResults(run, chosen);
      if (state !== drawn || run.state === 'open')
        await Promise.all([inputs.load(run), throughput.load(run)]);
      drawn = state;
    },
    errors.show,
  );

  return [top.head, errors.element, body];
}
