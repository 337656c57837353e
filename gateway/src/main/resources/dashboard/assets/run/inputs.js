// A run's input files with their problems, and the place to add more.
import { getJson } from '../page/api.js';
import { h, update } from '../page/dom.js';
import { bases, count, percent, plural } from '../page/format.js';
import { badge, button, card, dropZone, empty, table } from '../page/parts.js';
import { leaveOut, READS_HINT, uploadReads, uploadsOf } from './uploads.js';

const MAX_ROWS = 100;
const STATES = {
  reading: ['Reading', 'live'],
  waiting: ['Still being written', 'warn'],
  complete: ['Read', 'good'],
  interrupted: ['Interrupted', 'warn'],
  failed: ['Failed', 'bad'],
  skipped: ['Skipped', 'plain'],
};

/** The server's errors start with the file's name, which the page shows already. */
const causeIn = (error, name) => error.replace(`${name}: `, '');

const isAwaited = ({ state, source }) => state === 'waiting' && source === 'upload';
const canLeaveOut = ({ state, source, reads }) =>
  source === 'upload' && reads === 0 && ['waiting', 'failed', 'interrupted'].includes(state);

/** leave(name) is null once the run has ended. */
const columnsOf = (leave) => [
  {
    title: 'File',
    cell: ({ name, state, error }) => [
      h('span.wraps', name),
      error &&
        state !== 'waiting' &&
        h(state === 'skipped' ? 'small.reason' : 'small.problem', causeIn(error, name)),
    ],
  },
  {
    title: 'State',
    cell: (input) => [
      isAwaited(input) ? badge('Not received', 'warn') : badge(...STATES[input.state]),
      leave && canLeaveOut(input) && [' ', button('Leave out', () => leave(input.name), 'link')],
    ],
  },
  { title: 'Reads', numeric: true, cell: (input) => count(input.reads) },
  { title: 'Bases', numeric: true, cell: (input) => bases(input.bases) },
  { title: 'Hits', numeric: true, cell: (input) => count(input.hits) },
];

export function inputList({ id, path, signal, errors, refresh }) {
  const note = h('span.wraps');
  const list = h('div.short');
  const progress = h('div.stack');
  let paired = false;
  const drop = dropZone('Add read files: drop them here or choose them', READS_HINT, (files) => {
    uploadReads(id, files, false, paired);
    refresh();
  });
  drop.hidden = true;

  const leave = (name) => errors.attempt(() => leaveOut(id, name).then(refresh));

  function showUploads() {
    const uploads = uploadsOf(id);
    const [current, ...waiting] = uploads.filter(({ error }) => !error);
    const more = waiting.length > 0 ? `, with ${plural(waiting.length, 'file')} to follow` : '';
    update(
      progress,
      uploads
        .filter(({ error }) => error)
        .map(({ name, error }) =>
          h('p.error', h('strong', name), ` was not stored in full: ${causeIn(error, name)}`),
        ),
      current &&
        h(
          'section.card',
          h(
            'p.wraps',
            `Uploading ${current.name}: ${percent(current.share)}${more}. Keep this tab open.`,
          ),
          h('progress', { value: current.share, 'aria-label': 'Upload' }),
        ),
    );
  }

  async function load(run) {
    const { total, inputs } = await getJson(`${path}/inputs`, { limit: MAX_ROWS }, signal);
    const { watch } = run.settings;
    paired = run.settings.paired;
    drop.hidden = run.state !== 'open' || run.finishing || Boolean(watch);
    update(
      note,
      watch && [run.state === 'open' ? 'Watching ' : 'From ', h('code', watch), ' · '],
      total > inputs.length
        ? `${count(inputs.length)} of ${plural(total, 'file')}, problems and newest first`
        : plural(total, 'file'),
    );
    update(
      list,
      total > 0
        ? table(columnsOf(run.state === 'open' ? leave : null), inputs)
        : drop.hidden && empty('No read files have been found.'),
    );
  }
  return { element: card('Input files', note, list, drop), progress, showUploads, load };
}
