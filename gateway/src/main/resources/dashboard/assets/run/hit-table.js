// The newest hits, a page at a time, however many the run has.
import { getJson, SEARCH_MILLISECONDS } from '../page/api.js';
import { h, update } from '../page/dom.js';
import { downloadButton } from '../page/download.js';
import { count, range } from '../page/format.js';
import { poll } from '../page/live.js';
import { button, empty, errorBox, name, numberInput, setOptions, table } from '../page/parts.js';
import { openAlignment, sidesOf } from './alignment.js';
import { sampleOptions } from './targets.js';

const PAGE = 50;
const SUGGESTIONS = 200;

export function hitTable(
  { path, signal },
  words = { title: 'Hits', target: 'Target', read: 'Read' },
) {
  const errors = errorBox();
  const suggestions = h('datalist', { id: 'targets' });
  const target = h('input', {
    type: 'search',
    list: 'targets',
    placeholder: 'Type any name',
    onchange: restart,
    oninput: () => (target.value ? errors.attempt(suggestFromPanel) : restart()),
  });
  const sample = h('select', { onchange: restart });
  const maxDistance = numberInput('', 0);
  const query = h('input', { type: 'search', placeholder: 'Whole name', onchange: restart });
  const list = h('div.tall');
  const footer = h('div.card-head');
  maxDistance.oninput = restart;

  let run = null;
  /** For each step back in time, the seq that its page lies before. Empty at the newest page. */
  let pages = [];
  /** The rows shown, and the run's last seq when they were fetched; replaced as a whole. */
  let shown = { hits: [], seq: null };
  let paused = false;

  function filters() {
    if (!maxDistance.validity.valid)
      throw new Error('“Differences up to” must be a whole number, 0 or more.');
    return {
      target: target.value.trim(),
      sample: sample.value,
      maxDistance: maxDistance.value && maxDistance.valueAsNumber,
      query: query.value.trim(),
    };
  }

  /** A refused download would be saved as a file, so the server sees the filters first. */
  async function checkedFilters() {
    const asked = filters();
    await getJson(`${path}/hits/latest`, { ...asked, limit: 0 }, signal);
    return asked;
  }

  function suggest(names) {
    update(
      suggestions,
      [...new Set(names)].map((value) => h('option', { value })),
    );
  }

  async function suggestFromPanel() {
    const typed = target.value;
    const asked = { target: `*${typed.trim()}*`, limit: SUGGESTIONS };
    const { targets } = await getJson(`${path}/targets`, asked, signal);
    if (typed === target.value) suggest(targets);
  }

  function narrowTo(chosen) {
    target.value = chosen.target;
    sample.value = chosen.sample;
    restart();
    element.scrollIntoView({ block: 'start' });
  }

  function restart() {
    turnTo([]);
  }

  function turnTo(newPages) {
    pages = newPages;
    shown = { hits: [], seq: null };
    list.classList.add('outdated');
    refresh();
  }

  async function load() {
    // Rows hold still under the pointer and the keyboard's focus, so that one can be chosen.
    const held =
      paused ||
      pages.length > 0 ||
      list.querySelector(':focus-visible') ||
      (list.matches(':hover') && matchMedia('(hover: hover)').matches);
    const before = shown;
    if (!run) return;
    if (before.seq === null || (run.hits > before.seq && !(held && before.hits.length > 0))) {
      const parameters = { ...filters(), limit: PAGE, before: pages.at(-1), after: before.seq };
      const { hits, seq } = await getJson(
        `${path}/hits/latest`,
        parameters,
        signal,
        SEARCH_MILLISECONDS,
      );
      if (shown !== before) return;
      const older = before.hits.filter((hit) => hit.seq < (hits.at(-1)?.seq ?? Infinity));
      shown = { hits: [...hits, ...older].slice(0, PAGE), seq };
      drawRows();
    }
    drawFooter();
  }

  function drawRows() {
    const { mode, paired } = run.settings;
    const sides = (hit) => sidesOf(hit, mode);
    const columns = [
      {
        title: mode === 'locate' ? 'Site' : 'Hit',
        numeric: true,
        cell: (hit) =>
          h(
            'button.link',
            { type: 'button', 'aria-label': `Alignment of hit ${hit.seq}` },
            count(hit.seq),
          ),
      },
      { title: words.read, cell: (hit) => name(sides(hit).read.name) },
      paired && { title: 'Mate', numeric: true, cell: (hit) => hit.mate },
      paired && {
        title: 'Pair',
        numeric: true,
        cell: (hit) => hit.pair || 'none',
        hint: 'Two hits of a read with the same number are a concordant pair',
      },
      { title: 'Sample', cell: (hit) => name(hit.sample) },
      { title: words.target, cell: (hit) => name(sides(hit).target.name) },
      mode !== 'locate' && {
        title: 'On the target',
        numeric: true,
        cell: (hit) => range(sides(hit).target.start, sides(hit).target.end),
      },
      {
        title: `On the ${words.read.toLowerCase()}`,
        numeric: true,
        cell: (hit) => range(sides(hit).read.start, sides(hit).read.end),
      },
      { title: 'Strand', numeric: true, cell: (hit) => (hit.strand === '+' ? '+' : '−') },
      { title: 'Differences', numeric: true, cell: (hit) => count(hit.distance) },
    ].filter(Boolean);
    list.classList.remove('outdated');
    const open = (hit) => ({
      class: 'choosable',
      onclick: () => errors.attempt(() => openAlignment(path, hit.seq, mode, signal)),
    });
    update(
      list,
      shown.hits.length > 0
        ? table(columns, shown.hits, open)
        : empty(run.hits > 0 ? 'No hit passes these filters.' : 'No hits.'),
    );
  }

  function drawFooter() {
    const step = (label, possible, onclick) =>
      h('button', { type: 'button', disabled: !possible, onclick }, label);
    const last = shown.hits.at(PAGE - 1);
    const behind = run.hits > shown.seq;
    update(
      footer,
      h(
        'p.note',
        'Newest first; positions count from 1. Choose a row to see its alignment.',
        run.state === 'open' && behind && ' The rows are held still while new hits arrive.',
      ),
      h(
        'div.actions',
        step('‹ Newer', pages.length > 0, () => turnTo(pages.slice(0, -1))),
        step('Older ›', last?.seq > 1, () => turnTo([...pages, last.seq])),
        downloadButton(
          'Download all that pass the filters',
          `${path}/hits`,
          async () => ({ ...(await checkedFilters()), format: 'csv' }),
          errors,
        ),
        run.settings.keepReads &&
          downloadButton('Download their reads', `${path}/matched`, checkedFilters, errors),
        run.state === 'open' && button(paused ? 'Resume' : 'Pause', togglePause),
      ),
    );
  }

  function togglePause() {
    paused = !paused;
    refresh();
  }

  function show(latest, summary) {
    // A list that is open must not change under the user's hand.
    if (document.activeElement !== target) suggest(summary.targets.map((row) => row.target));
    setOptions(sample, sampleOptions(summary.samples));
    run = latest;
    if (run.state !== 'open') paused = false;
    refresh();
  }

  const refresh = poll(signal, 1000, load, errors.show);
  const labelled = (label, control) => h('label.inline', label, control);
  const element = h(
    'section.card',
    h(
      'div.card-head',
      h('h2', words.title),
      h(
        'div.actions.filters',
        labelled(words.target, target),
        suggestions,
        labelled('Sample', sample),
        labelled('Differences up to', maxDistance),
        labelled(words.read, query),
      ),
    ),
    errors.element,
    list,
    footer,
  );
  return { element, show, narrowTo };
}
