// One sample of a run that calls genes.
import { getJson } from '../page/api.js';
import { h, update } from '../page/dom.js';
import { bases, count, listed, percent } from '../page/format.js';
import { errorBox, tile } from '../page/parts.js';
import { alertList } from '../run/alerts.js';
import { problemsOf, runBadge, runTitle } from '../run/heading.js';
import { pollRun } from '../run/poll-run.js';
import { callDownloads } from './downloads.js';
import { findingsCard } from './findings.js';
import { geneCard } from './gene-card.js';
import { growthCard } from './growth.js';
import { callAlert, controlNotices } from './notices.js';
import { typeBadge } from './words.js';

export function sampleView({ signal, id, part: name }) {
  const path = `v1/runs/${id}`;
  const errors = errorBox();
  const page = { id, path, signal, errors, sample: name, refresh: () => refresh() };
  let samples = [];
  const title = h('div');
  const notices = h('div.alerts');
  const alerts = alertList(page, (alert) => callAlert(id, alert, samples));
  const tiles = h('div.tiles');
  const downloads = callDownloads(page);
  const findings = findingsCard(page);
  const genes = geneCard(page);
  const growth = growthCard(page);
  const body = h(
    'div.stack',
    { hidden: true },
    h('div.page-head', title, downloads.element),
    notices,
    alerts.element,
    findings.element,
    tiles,
    genes.element,
    growth.element,
  );

  async function draw(run) {
    const overview = await getJson(`${path}/genes`, { sample: name }, signal);
    samples = overview.samples;
    const [sample] = samples;
    const { reads, readsWithHits } = sample;
    const files = (await getJson(`${path}/samples`, {}, signal)).samples.find(
      (each) => each.sample === name,
    );
    document.title = `${name} · ${runTitle(run)} · nearmiss`;
    update(
      title,
      h('p.trail', h('a', { href: `#/runs/${id}` }, runTitle(run)), ' ', runBadge(run)),
      h('h1', name, ' ', typeBadge(sample)),
      files &&
        h(
          'p.subtitle',
          `From ${listed(files.inputs, files.inputs.length, 3)}`,
          files.reason && ` (${files.reason})`,
        ),
    );
    update(notices, problemsOf(run), controlNotices(run, samples));
    update(
      tiles,
      tile(
        'Genes',
        reads > 0 ? count(sample.genes.length) : 'No result',
        `against ${run.reference}`,
      ),
      tile(
        sample.assembly ? 'Contigs' : 'Reads',
        count(reads),
        reads > 0 && `${percent(reads / run.reads)} of the run`,
      ),
      tile('Bases', bases(sample.bases), reads > 0 && `${bases(sample.bases / reads)} each`),
      tile(
        'With a hit',
        count(readsWithHits),
        reads > 0 && `${percent(readsWithHits / reads)} of the sample`,
      ),
    );
    findings.show(run, overview);
    downloads.offer(samples);
    body.hidden = false;
    await alerts.load(run);
    await growth.load(run, await genes.show(run, samples));
  }

  const refresh = pollRun(page, draw, genes.choice);
  return [errors.element, body];
}
