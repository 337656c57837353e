// The page of a run that reports hits: targets ranked by evidence, then the workings.
import { getJson } from '../page/api.js';
import { keptChoice } from '../page/choice.js';
import { h } from '../page/dom.js';
import { downloadButton } from '../page/download.js';
import { alertList, hitAlert } from './alerts.js';
import { coverageChart, throughputChart } from './charts.js';
import { heading } from './heading.js';
import { heatMap } from './heat-map.js';
import { hitTable } from './hit-table.js';
import { inputList } from './inputs.js';
import { targetRanking } from './targets.js';

const MAX_TARGETS = 100;
const bySampleName = new Intl.Collator(undefined, { numeric: true });

export function hitsPage(frame) {
  const { path, signal, errors, refresh } = frame;
  /** What the user has picked; with no target, the first in the ranking stands in. */
  const { get, choose } = keptChoice(path, { sample: '', target: '', search: '' }, refresh);
  /** An alert names a gene, so show the strongest target that bears its name. */
  const chooseGene = async ({ target, sample }) => {
    const query = { name: target, sample, limit: 1 };
    const { targets } = await getJson(`${path}/summary`, query, signal);
    choose({ target: targets[0]?.target ?? '', sample });
  };
  const page = { ...frame, choose, search: get().search };

  const top = heading(page, [
    downloadButton('Download summary', `${path}/summary`, { format: 'csv' }, errors),
    downloadButton('Download hits', `${path}/hits`, { format: 'csv' }, errors),
  ]);
  const alerts = alertList(page, (alert) => hitAlert(alert, chooseGene));
  const ranking = targetRanking(page);
  const heat = heatMap(page);
  const coverage = coverageChart(page);
  const throughput = throughputChart(page);
  const inputs = inputList(page);
  const hits = hitTable(page);

  async function summaryOf(sample, search) {
    const summary = await getJson(
      `${path}/summary`,
      { sample, name: search, limit: MAX_TARGETS },
      signal,
    );
    summary.samples.sort((a, b) => bySampleName.compare(a.sample, b.sample));
    return summary;
  }

  async function draw(run) {
    const { sample, target, search } = get();
    const all = await summaryOf('', search);
    const ranked = sample ? { ...(await summaryOf(sample, search)), samples: all.samples } : all;
    const shown = { sample, search, target: target || ranked.targets[0]?.target };
    top.show(run, all.samples);
    ranking.show(run, ranked, shown);
    heat.show(all);
    hits.show(run, all);
    await Promise.all([coverage.load(shown), alerts.load(run)]);
  }

  return {
    head: top.head,
    problems: top.problems,
    body: [
      inputs.progress,
      alerts.element,
      top.tiles,
      h('div.columns', ranking.element, coverage.element, heat.element, throughput.element),
      inputs.element,
      hits.element,
    ],
    choice: get,
    draw,
    inputs,
    throughput,
  };
}
