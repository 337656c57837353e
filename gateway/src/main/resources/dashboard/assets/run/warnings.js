// Why a run may not be doing what its user meant, or anything at all.
import { getJson } from '../page/api.js';
import { h, update } from '../page/dom.js';
import { sentence } from '../page/format.js';

export function runWarnings({ path, signal }) {
  const element = h('div.alerts');
  let warnings = [];

  async function load(run, changed) {
    if (changed) {
      const ask = (route) => getJson(`${path}/${route}`, {}, signal);
      const answers = await Promise.all([ask('warnings'), ask('samples')]);
      warnings = answers.flatMap((answer) => answer.warnings);
    }
    const waits = run.state === 'open' && !(await hasWorker(signal));
    update(
      element,
      waits &&
        h(
          'p.error',
          'No worker is up, so this run waits. It goes on when one joins the ',
          h('a', { href: '#/cluster' }, 'cluster'),
          '.',
        ),
      warnings.map((warning) => h('p.notice.plain', h('strong', 'Warning: '), sentence(warning))),
    );
  }
  return { element, load };
}

async function hasWorker(signal) {
  const { members } = await getJson('v1/cluster', {}, signal);
  return members.some(({ status, roles }) => status === 'up' && roles.includes('worker'));
}
