// The top of a run's page: what it is, what can be done with it, and its totals.
import { send } from '../page/api.js';
import { h, update } from '../page/dom.js';
import { bases, count, fractional, percent, plural, sentence, when } from '../page/format.js';
import { badge, button, confirmed, tile } from '../page/parts.js';
import { describeSearch } from '../start/search-choice.js';

const STATES = {
  open: ['Live', 'live'],
  finished: ['Finished', 'good'],
  cancelled: ['Cancelled', 'warn'],
  failed: ['Failed', 'bad'],
};

export function runBadge(run) {
  if (run.state === 'open' && run.finishing) return badge('Finishing', 'live');
  return run.state === 'finished' && !run.complete
    ? badge('Incomplete', 'bad')
    : badge(...STATES[run.state]);
}

export const runTitle = (run) => (run.name === run.id ? `Run ${run.id}` : run.name);

/** What makes a run's results incomplete, or soon will. */
export function problemsOf(run) {
  return [
    !run.complete && incompleteness(run),
    run.error &&
      !run.incomplete.some((cause) => cause.includes(run.error)) &&
      h('p.error', run.error),
    run.warning && h('p.notice', `The disk may fill up: ${run.warning}.`),
    run.hint && h('p.notice', `${run.hint}.`),
    run.cutHits > 0 &&
      h(
        'p.notice',
        `${plural(run.cutHits, 'hit')} over this run’s limit for one read went unreported.`,
      ),
  ];
}

function incompleteness({ state, incomplete, failedInputs }) {
  const quiet = state === 'open' && failedInputs === 0;
  return h(
    quiet ? 'p.note' : 'p.error',
    h('strong', quiet ? 'These results are partial: ' : 'These results are incomplete: '),
    sentence(incomplete.join('; ')),
  );
}

export function heading({ path, errors, refresh }, downloads) {
  const title = h('div');
  const endings = h('div.actions');
  const head = h('div.page-head', title, h('div.actions', downloads, endings));
  const problems = h('div.stack');
  const tiles = h('div.tiles');

  const askThen = (question, explanation, verb, task) => async () => {
    if (await confirmed(question, explanation, verb)) errors.attempt(task);
  };
  const finish = askThen(
    'Finish this run?',
    'The reads that have arrived are searched to the end. No more can be added.',
    'Finish run',
    () => send('POST', `${path}/finish`).then(refresh),
  );
  const cancel = askThen(
    'Cancel this run?',
    'It stops at once, with reads left unsearched. The hits so far are kept.',
    'Cancel run',
    () => send('POST', `${path}/cancel`).then(refresh),
  );
  const remove = askThen(
    'Delete this run?',
    'Its hits and summary are deleted for good. Your read files stay.',
    'Delete run',
    () => send('DELETE', path).then(() => (location.hash = '#/')),
  );

  function show(run, samples) {
    const open = run.state === 'open';
    document.title = `${runTitle(run)} · nearmiss`;
    update(
      title,
      h('h1', runTitle(run), ' ', runBadge(run)),
      h(
        'p.subtitle',
        `${run.reference} · ${describeSearch(run.settings)} · started ${when(run.createdAt)}`,
      ),
    );
    update(
      endings,
      open && !run.finishing && button('Finish', finish),
      open ? button('Cancel', cancel, 'danger') : button('Delete', remove, 'danger'),
    );
    update(problems, problemsOf(run));
    const { mode, paired } = run.settings;
    const [read, hit] = mode === 'locate' ? ['Sequence', 'Site'] : ['Read', 'Hit'];
    const [aRead, aHit] = [read.toLowerCase(), hit.toLowerCase()];
    update(
      tiles,
      tile(
        `${read}s`,
        count(run.reads),
        [
          paired && `in ${plural(run.reads / 2, 'pair')}`,
          run.tooShort > 0 && `${count(run.tooShort)} too short to search`,
          run.duplexParents > 0 && `${plural(run.duplexParents, 'duplex parent')} left out`,
        ]
          .filter(Boolean)
          .join(', ') || `from ${plural(run.inputs, 'file')}`,
      ),
      tile(
        'Bases',
        bases(run.bases),
        run.reads > 0 && `${bases(run.bases / run.reads)} per ${aRead}`,
      ),
      tile(
        `${read}s with a ${aHit}`,
        count(run.readsWithHits),
        run.reads > 0 && `${percent(run.readsWithHits / run.reads)} of all ${aRead}s`,
      ),
      tile(
        `${hit}s`,
        count(run.hits),
        run.readsWithHits > 0 && `${fractional(run.hits / run.readsWithHits)} per matched ${aRead}`,
      ),
      tile(
        'Samples',
        count(samples.length),
        samples.length > 0 &&
          `${count(samples.filter(({ hits }) => hits > 0).length)} with ${aHit}s`,
      ),
    );
  }
  return { head, problems, tiles, show };
}
