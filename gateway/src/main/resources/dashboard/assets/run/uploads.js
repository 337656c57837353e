// Read files on their way to runs. They go on while the user looks at other views.
import { checkReadable, putFile, send } from '../page/api.js';
import { persist } from '../page/live.js';

export const READS_HINT = 'FASTQ, FASTA or unaligned BAM, plain or compressed.';
const FIRST_MATE = /(?<=^R|[._-][Rr]|[._-]read|[._])1(?=(_001)?(?!\.[sb]am$)(\.[a-zA-Z]\w*)+$)/;

/** Each is {runId, name, share, error}, and is dropped once it is stored. */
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
  for (const [file, secondMates] of paired ? byFragment(files) : files.map((each) => [each])) {
    const upload = { runId, name: file.name, share: 0 };
    uploads.add(upload);
    queue = queue.then(() => store(upload, file, secondMates));
  }
  if (finishAfter) queue = queue.then(() => uploadsOf(runId).length === 0 && finish(runId));
}

/** Each file, with its R2 file if it is an R1 file and both were chosen. */
function byFragment(files) {
  const mateOf = (file) =>
    files.find((other) => other !== file && other.name === file.name.replace(FIRST_MATE, '2'));
  const seconds = new Set(files.filter((file) => FIRST_MATE.test(file.name)).map(mateOf));
  return files
    .filter((file) => !seconds.has(file))
    .map((file) => [file, FIRST_MATE.test(file.name) && mateOf(file)]);
}

async function store(upload, file, secondMates) {
  const query = secondMates ? `?firstMateBytes=${file.size}` : '';
  const path = `v1/runs/${upload.runId}/inputs/${encodeURIComponent(file.name)}${query}`;
  const body = secondMates ? new Blob([file, secondMates]) : file;
  try {
    // The server skips what it has stored under this name, so sending it again doubles nothing.
    await persist(async () => {
      if (secondMates) await checkReadable(secondMates);
      await putFile(path, body, (share) => (upload.share = share));
    });
    uploads.delete(upload);
  } catch (error) {
    upload.error = error.message;
  }
}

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
