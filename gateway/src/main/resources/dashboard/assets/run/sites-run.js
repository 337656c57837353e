// The page of a run that locates patterns: how many sites each has, and how close they are.
import { getJson, SEARCH_MILLISECONDS } from '../page/api.js';
import { keptChoice } from '../page/choice.js';
import { h, update } from '../page/dom.js';
import { downloadButton } from '../page/download.js';
import { count, plural } from '../page/format.js';
import { empty, searchInput, setOptions, table } from '../page/parts.js';
import { alertList, hitAlert } from './alerts.js';
import { throughputChart } from './charts.js';
import { heading } from './heading.js';
import { hitTable } from './hit-table.js';
import { inputList } from './inputs.js';
import { sampleOptions } from './targets.js';

export function sitesPage(page) {
  const { path, signal, errors, refresh } = page;
  const { get, choose } = keptChoice(path, { sample: '', search: '', order: '' }, refresh);
  const top = heading(page, [
    downloadButton('Download summary', `${path}/sites`, { format: 'csv' }, errors),
    downloadButton('Download sites', `${path}/hits`, { format: 'csv' }, errors),
  ]);
  const hits = hitTable(page, { title: 'Sites', target: 'Pattern', read: 'Sequence' });
  const alerts = alertList(page, (alert) => hitAlert(alert, hits.narrowTo));
  const throughput = throughputChart(page);
  const inputs = inputList(page);

  const select = (label, key) =>
    h('select', { 'aria-label': label, onchange: ({ target }) => choose({ [key]: target.value }) });
  const sample = select('Sample', 'sample');
  const order = select('Order', 'order');
  const orders = [
    ['', 'Most sites first'],
    ['fewest', 'Fewest sites first'],
  ];
  setOptions(order, orders, get().order);
  const search = searchInput('Find a pattern', get().search, (text) => choose({ search: text }));
  const list = h('div.tall');
  const note = h('p.note');

  async function draw(run) {
    const chosen = get();
    const query = {
      sample: chosen.sample,
      target: chosen.search && `*${chosen.search}*`,
      fewestFirst: chosen.order === 'fewest',
    };
    const { samples } = await getJson(`${path}/summary`, { limit: 0 }, signal);
    top.show(run, samples);
    hits.show(run, { samples, targets: [] });
    setOptions(sample, sampleOptions(samples), chosen.sample);
    sample.hidden = samples.length < 2;
    await alerts.load(run);
    const sites = await getJson(`${path}/sites`, query, signal, SEARCH_MILLISECONDS);
    const { total, withoutSites, patterns } = sites;
    const open = ({ pattern }) => ({
      class: 'choosable',
      onclick: () => hits.narrowTo({ target: pattern, sample: chosen.sample }),
    });
    update(
      list,
      total > 0
        ? table(columnsOf(run, patterns[0].byDistance), patterns, open)
        : empty(`No pattern has “${chosen.search}” in its name.`),
    );
    update(
      note,
      total > 0 && [
        patterns.length < total && `The first ${count(patterns.length)} of `,
        `${plural(total, 'pattern')}, ${count(withoutSites)} without a site${run.complete ? '' : ' so far'}. `,
        'A guide’s own site counts too. Choose a row to list its sites.',
      ],
    );
  }

  return {
    head: top.head,
    problems: top.problems,
    body: [
      inputs.progress,
      alerts.element,
      top.tiles,
      h(
        'section.card',
        h('div.card-head', h('h2', 'Patterns'), h('div.actions', search, order, sample)),
        list,
        note,
      ),
      hits.element,
      h('div.columns', inputs.element, throughput.element),
    ],
    choice: get,
    draw,
    inputs,
    throughput,
  };
}

function columnsOf({ settings }, distances) {
  const differences = (distance) =>
    settings.metric === 'edit'
      ? plural(distance, 'difference')
      : plural(distance, 'mismatch', 'mismatches');
  return [
    {
      title: 'Pattern',
      cell: ({ pattern }) => h('button.link.name', { type: 'button', title: pattern }, pattern),
    },
    { title: 'Sites', numeric: true, cell: ({ sites }) => h('strong', count(sites)) },
    ...distances.map((_, distance) => ({
      title: distance === 0 ? 'Exact' : differences(distance),
      numeric: true,
      cell: ({ byDistance }) => count(byDistance[distance]),
    })),
  ];
}
