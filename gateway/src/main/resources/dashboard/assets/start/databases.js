// Gathers databases' folders and archives, to be stored as one panel.
import { h, update } from '../page/dom.js';
import { button, field } from '../page/parts.js';

const BLOCK = 512;
const LONGEST_NAME = 100;

/** Version control, and the indexes that KMA and BLAST make. */
const UNUSED = /(^|\/)\.|\.(b|name|n[a-z]{2}|p[a-z]{2}|h3.)$/;

/** onPanel(file) gets a tar archive of all that was added. store() does that now, if there is any. */
export function databasePicker(onPanel) {
  let added = [];
  const list = h('ul.chips', { 'aria-label': 'Chosen databases' });
  const actions = h('div');
  const chooser = (attributes, nameOf) =>
    h('input', {
      type: 'file',
      ...attributes,
      onchange: ({ target }) => {
        const files = [...target.files];
        if (files.length > 0) show([...added, { name: nameOf(files[0]), files }]);
        target.value = '';
      },
    });

  function show(chosen) {
    added = chosen;
    const remove = (each) => () => show(added.filter((other) => other !== each));
    update(
      list,
      added.map((each) =>
        h('li', button([h('span.unseen', 'Remove '), each.name, ' ✕'], remove(each))),
      ),
    );
    update(actions, added.length > 0 && button('Store as one panel', store));
  }

  function store() {
    if (added.length === 0) return;
    const parts = added.flatMap(({ files }, index) =>
      files
        .filter((file) => !UNUSED.test(file.webkitRelativePath))
        .flatMap((file) =>
          tarEntry(
            `${String(index).padStart(4, '0')}/${file.webkitRelativePath || file.name}`,
            file,
          ),
        ),
    );
    const name = added.map((each) => each.name).join('+');
    onPanel(new File([...parts, new Uint8Array(2 * BLOCK)], name.slice(0, LONGEST_NAME)));
    show([]);
  }

  const element = h(
    'details.stack',
    h('summary', 'Use databases such as ResFinder, PointFinder or an MLST scheme'),
    h(
      'div.stack',
      h(
        'div.fields',
        field(
          'Add a database’s folder',
          chooser({ webkitdirectory: true }, (file) => file.webkitRelativePath.split('/')[0]),
          'Of PointFinder, the folder of one species.',
        ),
        field(
          'Add a database’s archive',
          chooser({}, (file) => file.name.replace(/(?<=.)\.(zip|tgz|tar(\.\w+)?)$/i, '')),
          'Zip or tar, as its makers ship it.',
        ),
      ),
      list,
      actions,
    ),
  );
  return { element, store };
}

/** As GNU tar writes a file: its name as an entry of its own, so that it may be of any length. */
function tarEntry(path, file) {
  const padding = (size) => new Uint8Array(-size & (BLOCK - 1));
  const name = new TextEncoder().encode(path);
  return [
    ...[tarHeader('L', name.length), name, padding(name.length)],
    ...[tarHeader('0', file.size), file, padding(file.size)],
  ];
}

function tarHeader(kind, size) {
  const header = new Uint8Array(BLOCK);
  const put = (at, text) => header.set(new TextEncoder().encode(text), at);
  const octal = (value, digits) => value.toString(8).padStart(digits, '0');
  put(0, '././@LongLink');
  put(100, '0000644');
  put(124, octal(size, 11));
  put(148, ' '.repeat(8));
  put(156, kind);
  put(257, 'ustar  ');
  const checksum = header.reduce((sum, byte) => sum + byte, 0);
  put(148, `${octal(checksum, 6)}\0`);
  return header;
}
