// The form that starts a run.
import { send } from '../page/api.js';
import { h, update } from '../page/dom.js';
import { loadOnce } from '../page/live.js';
import {
  button,
  card,
  dropZone,
  errorBox,
  field,
  pageHead,
  setOptions,
  startButton,
} from '../page/parts.js';
import { READS_HINT, uploadReads } from '../run/uploads.js';
import { choices } from './choices.js';
import { extras } from './extras.js';
import { folderPicker } from './folder-picker.js';
import { listReferences, referenceOption, referenceUpload } from './references.js';
import { searchChoice } from './search-choice.js';

export function newRunView({ signal }) {
  const errors = errorBox();
  const reference = h('select');
  const referenceField = field('Reference', reference);
  const search = searchChoice();
  const source = choices('source', 'Source of reads', [filesOption(), folderOption(signal)]);
  const question = async () => ({ reference: reference.value, ...(await search.settings()) });
  const optional = extras(question);
  const upload = referenceUpload(showReferences);
  const submit = startButton('Start run', 'Preparing the reference…', errors, start);

  async function showReferences(uploaded) {
    const references = await listReferences(signal);
    setOptions(reference, references.map(referenceOption), uploaded);
    referenceField.hidden = references.length === 0;
    optional.checkAlerts();
  }

  async function start() {
    await upload.settled();
    signal.throwIfAborted();
    if (!reference.value) throw new Error('Upload a reference first, in step 1.');
    const reads = source.chosen();
    const request = {
      ...(await question()),
      ...(await optional.settings()),
    };
    request.name ??= reads.suggestedName();
    const { id } = await send('POST', 'v1/runs', { ...request, ...reads.settings() });
    reads.feed?.(id, request.paired);
    location.hash = `#/runs/${id}`;
  }

  referenceField.hidden = true;
  loadOnce(signal, showReferences, errors.show);
  reference.onchange = search.element.onchange = optional.checkAlerts;
  return [
    h(
      'form.stack.narrow',
      { onsubmit: submit.onsubmit },
      pageHead('New run'),
      card('1. What are you looking for?', '', referenceField, upload.element),
      card('2. What do you want to know?', '', search.element),
      card('3. Where are the reads?', '', source.element),
      card('4. Names and alerts', 'Optional', optional.element),
      errors.element,
      h('div.actions', submit.element, h('a.button', { href: '#/' }, 'Cancel')),
    ),
  ];
}

function filesOption() {
  const list = h('ul.chips', { 'aria-label': 'Chosen files' });
  const keepOpen = h('input', { type: 'checkbox' });
  let files = [];
  const setFiles = (chosen) => {
    files = chosen;
    const remove = (file) => () => setFiles(files.filter((other) => other !== file));
    update(
      list,
      files.map((file) =>
        h('li', button([h('span.unseen', 'Remove '), file.name, ' ✕'], remove(file))),
      ),
    );
  };
  return {
    value: 'files',
    title: 'Files on this computer',
    explanation: 'Results appear while they upload.',
    panel: [
      dropZone('Drop read files here, or choose them', READS_HINT, (added) =>
        setFiles([...files, ...added]),
      ),
      list,
      h('label.inline', keepOpen, 'Keep the run open afterwards, so that I can add more'),
    ],
    suggestedName: () =>
      files[0] && files[0].name + (files.length > 1 ? ` and ${files.length - 1} more` : ''),
    settings: () => ({}),
    feed: (id, paired) => files.length > 0 && uploadReads(id, files, !keepOpen.checked, paired),
  };
}

function folderOption(signal) {
  const picker = folderPicker(signal);
  const includeFailed = h('input', { type: 'checkbox' });
  return {
    value: 'folder',
    title: 'A sequencer’s folder',
    explanation: 'MinKNOW, Dorado or Illumina output on the server, followed as it is written.',
    panel: [
      picker.element,
      h('label.inline', includeFailed, 'Include reads that failed the quality filter (fastq_fail)'),
    ],
    suggestedName: () => (picker.folder() === '.' ? undefined : picker.folder()?.split('/').at(-1)),
    settings: () => {
      if (!picker.folder())
        throw new Error('This server may not read folders. Upload files instead.');
      return { watch: picker.folder(), includeFailed: includeFailed.checked };
    },
  };
}
