// Shows the view that the address names. A view is a function of {signal, id} that returns its
// elements; the signal aborts when the user leaves, which ends the view's polls and sockets.
import { clusterView } from './cluster/cluster.js';
import { comparisonView } from './compare/comparison.js';
import { comparisonsView } from './compare/comparisons.js';
import { h } from './page/dom.js';
import { startTheme } from './page/theme.js';
import { runView } from './run/run.js';
import { runsView } from './run/runs.js';
import { newRunView } from './start/new-run.js';
import { referencesView } from './start/references.js';

/** @type {[path: RegExp, section: string, view: Function][]} */
const ROUTES = [
  [/^\/?(?:runs\/?)?$/, 'runs', runsView],
  [/^\/new$/, 'runs', newRunView],
  [/^\/runs\/([\w-]+)$/, 'runs', runView],
  [/^\/references$/, 'references', referencesView],
  [/^\/comparisons$/, 'comparisons', comparisonsView],
  [/^\/comparisons\/([\w-]+)$/, 'comparisons', comparisonView],
  [/^\/cluster$/, 'cluster', clusterView],
  [/^/, '', () => [h('h1', 'There is no such page'), h('a', { href: '#/' }, 'See all runs')]],
];

const main = document.getElementById('view');
let leaving = new AbortController();

function show() {
  leaving.abort();
  leaving = new AbortController();
  const path = location.hash.slice(1);
  const [pattern, section, view] = ROUTES.find(([candidate]) => candidate.test(path));
  for (const link of document.querySelectorAll('nav a')) {
    link.ariaCurrent = link.getAttribute('data-section') === section ? 'page' : null;
  }
  document.title = 'nearmiss';
  main.replaceChildren(...view({ signal: leaving.signal, id: path.match(pattern)[1] }));
}

startTheme(document.getElementById('theme'));
addEventListener('hashchange', () => {
  show();
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
});
// A file dropped beside its target would otherwise replace the page, and end any upload.
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => event.preventDefault());
show();
