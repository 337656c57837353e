// Read files on their way to runs. They go on while the user looks at other views.
import { checkReadable, send, sendFile } from '../page/api.js';
import { persist } from '../page/live.js';

export const READS_HINT = 'FASTQ, FASTA or unaligned BAM, plain or compressed.';

/** Enough of a file for the server to see its first reads. */
const OPENING_BYTES = 1 << 20;

/** Each is {runId, file, name, share, error}, and is dropped once it is stored. */
const uploads = new Set();
let queue = Promise.resolve();

export function uploadsOf(runId) {
  return [...uploads].filter((upload) => upload.runId === runId);
}

/** Sends files one after another, and then finishes the run if asked to and all went well. */
export function uploadReads(runId, files, finishAfter, paired) {
  for (const upload of uploadsOf(runId)) {
    if (upload.error) uploads.delete(upload);
  }
  const added = files.map((file) => ({ runId, file, name: file.name, share: 0 }));
  added.forEach((upload) => uploads.add(upload));
  const announced = announce(added, paired);
  queue = queue.then(async () => {
    await announced;
    for (const upload of added) {
      if (uploads.has(upload) && !upload.error) await store(upload);
    }
    if (finishAfter && uploadsOf(runId).length === 0) await finish(runId);
  });
}

/** Takes a file that has no stored reads out of its run. */
export async function leaveOut(runId, name) {
  await send('DELETE', pathOf({ runId, name }, 'inputs'));
  for (const upload of uploadsOf(runId)) {
    if (upload.name === name) uploads.delete(upload);
  }
}

const pathOf = ({ runId, name }, route) => `v1/runs/${runId}/${route}/${encodeURIComponent(name)}`;

/**
 * Tells the server of all the files first. It can then name their samples and mates, and knows that
 * the run is not whole if one never arrives.
 */
async function announce(added, paired) {
  for (const upload of added) {
    const opening = await checkReadable(upload.file).then(
      () => upload.file.slice(0, OPENING_BYTES),
      () => new Blob(),
    );
    await attempt(upload, async () => {
      const { mate, partner } = await sendFile('PUT', pathOf(upload, 'announced'), opening);
      upload.secondMates = paired && mate === 1 && added.find(({ name }) => name === partner);
    });
  }
  for (const { secondMates } of added) uploads.delete(secondMates);
}

function store(upload) {
  const { file, secondMates } = upload;
  const query = secondMates ? `?firstMateBytes=${file.size}` : '';
  const body = secondMates ? new Blob([file, secondMates.file]) : file;
  // The server skips what it has stored under this name, so sending it again doubles nothing.
  return attempt(upload, async () => {
    if (secondMates) await checkReadable(secondMates.file);
    await sendFile(
      'PUT',
      pathOf(upload, 'inputs') + query,
      body,
      (share) => (upload.share = share),
    );
    uploads.delete(upload);
  });
}

const attempt = (upload, task) => persist(task).catch((error) => (upload.error = error.message));

async function finish(runId) {
  try {
    await persist(() => send('POST', `v1/runs/${runId}/finish`));
  } catch (error) {
    console.warn(`Run ${runId} was not finished: ${error.message}`);
  }
}

addEventListener('beforeunload', (event) => {
  if ([...uploads].some((upload) => !upload.error)) event.preventDefault();
});
