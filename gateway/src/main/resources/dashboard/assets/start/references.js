// Stored references: their page, and the upload that other pages embed.
import { getJson, send, sendFile, withQuery } from '../page/api.js';
import { h, update } from '../page/dom.js';
import { bases, count, percent, plural, when } from '../page/format.js';
import { persist, poll } from '../page/live.js';
import {
  button,
  card,
  confirmed,
  dropZone,
  empty,
  errorBox,
  pageHead,
  table,
} from '../page/parts.js';
import { databasePicker } from './databases.js';

const WARNINGS_SHOWN = 3;
const pathOf = (name) => `v1/references/${encodeURIComponent(name)}`;

export async function listReferences(signal) {
  return (await getJson('v1/references', {}, signal)).references;
}

export function referenceOption({ name, sequences, letters }) {
  return [name, `${name} (${plural(sequences, 'sequence')}, ${bases(letters)})`];
}

/**
 * Takes files, stores each under its file's name, and calls onStored(name). settled() waits for
 * the uploads under way, and fails unless they were all stored.
 */
export function referenceUpload(onStored, { sequencesOnly = false } = {}) {
  const errors = errorBox();
  const status = h('div.stack', { role: 'status' });

  let underWay = Promise.resolve(true);
  let pending = 0;

  async function store(file, replace = false) {
    const name = file.name.replace(
      /(?<=.)\.(fa|fasta|fna|fas|fsa|faa|gb|gbk|zip|tar|tgz|csv|tsv|txt)(\.(gz|bgz|bz2|xz|zst))?$/i,
      '',
    );
    const showProgress = (share) =>
      update(
        status,
        h('p', share < 1 ? `Uploading ${name}: ${percent(share)}` : `Checking ${name}…`),
        h('progress', { value: share < 1 ? share : null, 'aria-label': 'Upload' }),
      );
    const showOutage = () =>
      update(status, h('p', `The server is not answering. ${name} will be sent when it is back.`));
    showProgress(0);
    try {
      const { warnings } = await persist(async () => {
        const stored = await sendFile(
          'PUT',
          withQuery(pathOf(name), { replace }),
          file,
          showProgress,
        );
        await onStored(name);
        return stored;
      }, showOutage);
      update(status, h('p.wraps', `✓ ${name} is ready.`), warningsOf(warnings));
      return true;
    } catch (error) {
      update(status);
      if (error.status !== 409) throw error;
      const explanation =
        'Other sequences are stored under this name. Their runs and comparisons keep them.';
      return (await confirmed(`Replace ${name}?`, explanation, 'Replace')) && store(file, true);
    }
  }

  function storeAll(files) {
    if (pending++ === 0) underWay = Promise.resolve(true);
    underWay = underWay.then(async (soFar) => {
      let stored = 0;
      await errors.attempt(async () => {
        for (const file of files) if (await store(file)) stored++;
      });
      pending--;
      return soFar && stored === files.length;
    });
  }

  const databases = databasePicker((panel) => storeAll([panel]));

  async function settled() {
    databases.store();
    while (pending > 0) {
      if (!(await underWay)) throw new Error('Nothing was started: the reference was not stored.');
    }
  }
  const hint = sequencesOnly
    ? 'FASTA or GenBank, plain or compressed.'
    : 'FASTA or GenBank, plain or compressed. Primers and guides may also be a CSV table.';
  const element = h(
    'div.stack',
    dropZone('Upload a reference: drop it here or choose a file', hint, storeAll),
    !sequencesOnly && databases.element,
    status,
    errors.element,
  );
  return { element, settled };
}

function warningsOf(warnings) {
  const more = warnings.length - WARNINGS_SHOWN;
  const lines = [
    ...warnings.slice(0, WARNINGS_SHOWN),
    ...(more > 0 ? [`and ${count(more)} more`] : []),
  ];
  return lines.map((line) => h('small.wraps', `Note: ${line}`));
}

export function referencesView({ signal }) {
  const errors = errorBox();
  const list = h('div');
  const remove = async (name) => {
    if (await confirmed(`Delete ${name}?`, 'You can upload it again later.', 'Delete')) {
      errors.attempt(() => send('DELETE', pathOf(name)).then(refresh));
    }
  };
  const columns = [
    { title: 'Name', cell: (reference) => h('span.wraps', reference.name) },
    { title: 'Uploaded', cell: (reference) => when(reference.createdAt) },
    { title: 'Sequences', numeric: true, cell: (reference) => count(reference.sequences) },
    { title: 'Total length', numeric: true, cell: (reference) => bases(reference.letters) },
    {
      title: h('span.unseen', 'Actions'),
      numeric: true,
      cell: ({ name }) => button('Delete', () => remove(name), 'quiet'),
    },
  ];
  const refresh = poll(
    signal,
    5000,
    async () => {
      const references = await listReferences(signal);
      update(
        list,
        references.length > 0 ? table(columns, references) : empty('None yet. Upload one above.'),
      );
    },
    errors.show,
  );

  return [
    pageHead('References'),
    card(
      'Add a reference',
      'A reference holds the targets that you look for: genes, genomes, primers or guides.',
      referenceUpload(refresh).element,
    ),
    errors.element,
    card('Stored references', '', list),
  ];
}
