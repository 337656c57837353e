// The page of a run that calls genes. The answer comes first, and the workings after it.
import { getJson } from '../page/api.js';
import { h, update } from '../page/dom.js';
import { alertList } from '../run/alerts.js';
import { throughputChart } from '../run/charts.js';
import { heading } from '../run/heading.js';
import { hitTable } from '../run/hit-table.js';
import { inputList } from '../run/inputs.js';
import { callDownloads } from './downloads.js';
import { findingsCard } from './findings.js';
import { geneCard } from './gene-card.js';
import { growthCard } from './growth.js';
import { callAlert, controlNotices } from './notices.js';

export function detectPage(page) {
  const { id, path, signal } = page;
  let samples = [];
  const downloads = callDownloads(page);
  const top = heading(page, downloads.element);
  const alerts = alertList(page, (alert) => callAlert(id, alert, samples));
  const controls = h('div.alerts');
  const findings = findingsCard(page);
  const genes = geneCard(page);
  const growth = growthCard(page);
  const throughput = throughputChart(page);
  const inputs = inputList(page);
  const hits = hitTable(page);
  const notes = h('div.alerts');

  async function draw(run) {
    const overview = await getJson(`${path}/genes`, {}, signal);
    samples = overview.samples;
    top.show(
      run,
      samples.filter(({ reads }) => reads > 0),
    );
    findings.show(run, overview);
    downloads.offer(samples);
    update(controls, controlNotices(run, samples));
    update(
      notes,
      overview.warnings.map((warning) => h('p.note', `In ${warning}.`)),
    );
    hits.show(run, { samples, targets: samples.flatMap((sample) => sample.genes) });
    await alerts.load(run);
    await growth.load(run, await genes.show(run, samples));
  }

  return {
    head: top.head,
    problems: top.problems,
    body: [
      inputs.progress,
      alerts.element,
      controls,
      findings.element,
      genes.element,
      notes,
      growth.element,
      top.tiles,
      h('div.columns', inputs.element, throughput.element),
      hits.element,
    ],
    choice: genes.choice,
    draw,
    inputs,
    throughput,
  };
}
