// Browses the server's folders under its watch root. The open folder is the chosen one.
import { getJson } from '../page/api.js';
import { h, update } from '../page/dom.js';
import { loadOnce } from '../page/live.js';
import { button, errorBox } from '../page/parts.js';

export function folderPicker(signal) {
  const errors = errorBox();
  const trail = h('p.wraps', { tabindex: -1 });
  const list = h('ul.chips', { 'aria-label': 'Folders inside' });
  let chosen;

  async function open(steps) {
    const { root, folders } = await getJson('v1/folders', { path: steps.join('/') }, signal);
    const go = (to) => () => errors.attempt(() => open(to).then(() => trail.focus()));
    const names = [root, ...steps];
    chosen = steps.join('/') || '.';
    update(
      trail,
      'Folder to watch: ',
      names
        .slice(0, -1)
        .map((name, depth) => [button(name, go(steps.slice(0, depth)), 'link'), ' / ']),
      h('strong', names.at(-1)),
    );
    update(
      list,
      folders.map((name) => h('li', button(`${name} ›`, go([...steps, name])))),
    );
  }

  async function openRoot() {
    if ((await getJson('v1/server', {}, signal)).watchRoot) {
      await open([]);
    } else {
      update(
        trail,
        'This server may not read folders. Whoever runs it can allow that with ',
        h('code', 'nearmiss serve --watch-root FOLDER'),
        '.',
      );
    }
  }

  loadOnce(signal, openRoot, errors.show);
  return { element: h('div.stack', trail, list, errors.element), folder: () => chosen };
}
