// A run's page. Every figure on it is the server's own total, never a sum kept here, so that a
// reconnection cannot count anything twice.
import { detectPage } from '../calls/detect-run.js';
import { h } from '../page/dom.js';
import { errorBox } from '../page/parts.js';
import { hitsPage } from './hits-run.js';
import { pollRun } from './poll-run.js';
import { sitesPage } from './sites-run.js';
import { runWarnings } from './warnings.js';

export function runView({ signal, id }) {
  const errors = errorBox();
  const frame = { id, path: `v1/runs/${id}`, signal, errors, refresh: () => refresh() };
  const head = h('div');
  const body = h('div.stack', { hidden: true });
  const warnings = runWarnings(frame);
  /** Made at the first answer, which tells what kind of run this is. */
  let page = null;

  async function draw(run) {
    if (run.state === 'damaged') throw new Error(run.error);
    if (!page) {
      page = ({ detect: detectPage, locate: sitesPage }[run.settings.mode] ?? hitsPage)(frame);
      head.append(page.head);
      body.append(page.problems, warnings.element, ...page.body);
      body.hidden = false;
    }
    await page.draw(run);
  }

  async function drawWorkings(run, changed) {
    if (changed || run.state === 'open')
      await Promise.all([
        page.inputs.load(run),
        page.throughput.load(run),
        warnings.load(run, changed),
      ]);
  }

  // Uploads are shown even while the server does not answer.
  const uploads = setInterval(() => page?.inputs.showUploads(), 500);
  signal.addEventListener('abort', () => clearInterval(uploads));
  const refresh = pollRun(frame, draw, () => page?.choice(), drawWorkings);
  return [head, errors.element, body];
}
