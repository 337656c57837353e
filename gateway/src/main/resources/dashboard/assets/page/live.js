// Keeps views current, and says so across the page when it cannot.

const RETRY_MILLISECONDS = 2000;
const banner = document.getElementById('stale');

/** For each poll that is failing, when it last had an answer. */
const failing = new Map();

function showStaleness() {
  const stale = failing.size > 0;
  banner.hidden = !stale;
  document.body.classList.toggle('is-stale', stale);
  if (stale) {
    const since = new Date(Math.min(...failing.values())).toLocaleTimeString();
    const text = `The server is not answering. What you see is from ${since}. Reconnecting…`;
    if (banner.textContent !== text) banner.textContent = text;
  }
}

function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Runs a task again for as long as the server is away or busy. */
export async function persist(task, onWait = () => {}) {
  for (;;) {
    try {
      return await task();
    } catch (error) {
      if (!error.isOutage && error.status !== 429) throw error;
      onWait();
      await sleep(RETRY_MILLISECONDS);
    }
  }
}

/** Polls until the task has succeeded once. */
export function loadOnce(signal, task, onError) {
  const done = new AbortController();
  const once = () => task().then(() => done.abort());
  poll(AbortSignal.any([signal, done.signal]), RETRY_MILLISECONDS, once, onError);
}

/**
 * Runs a task now and again after each pause, one at a time, until the signal aborts. An outage
 * marks the page stale; other errors go to onError, which gets null once all is well.
 * Returns a function that runs the task again without the wait.
 */
export function poll(signal, pauseMilliseconds, task, onError) {
  let wake = () => {};
  const loop = async () => {
    let lastAnswer = Date.now();
    let failed = false;
    while (!signal.aborted) {
      const woken = new Promise((resolve) => (wake = () => resolve(null)));
      const began = performance.now();
      try {
        await task();
        lastAnswer = Date.now();
        failing.delete(task);
        if (failed) onError(null);
        failed = false;
      } catch (error) {
        if (signal.aborted) break;
        if (error.isOutage) {
          failing.set(task, lastAnswer);
        } else {
          failing.delete(task);
          failed = true;
          onError(error);
        }
      }
      showStaleness();
      // A slow server is asked less often, and a hidden tab asks seldom.
      const pause = Math.max(pauseMilliseconds, Math.min(performance.now() - began, 5000));
      await Promise.race([woken, sleep(document.hidden ? 5 * pause : pause)]);
    }
    failing.delete(task);
    showStaleness();
  };
  signal.addEventListener('abort', () => wake());
  document.addEventListener('visibilitychange', () => wake(), { signal });
  loop();
  return () => wake();
}
