// The pieces that several views are made of.
import { h, update } from './dom.js';

export function card(title, note, ...content) {
  return h(
    'section.card',
    h('div.card-head', h('h2', title), note && h('div.note', note)),
    content,
  );
}

export function pageHead(title, ...actions) {
  document.title = `${title} · nearmiss`;
  return h('div.page-head', h('h1', title), h('div.actions', actions));
}

export function button(label, onclick, kind = '') {
  return h('button', { type: 'button', class: kind, onclick }, label);
}

export function field(label, control, hint) {
  return h('label.field', h('span', label), control, hint && h('small', hint));
}

export function numberInput(value, min, max, step = '1') {
  return h('input', { type: 'number', value, min, max, step, required: value !== '' });
}

export function searchInput(label, value, onText) {
  return h('input', {
    type: 'search',
    value,
    placeholder: label,
    'aria-label': label,
    spellcheck: 'false',
    oninput: ({ target }) => onText(target.value.trim()),
  });
}

/** A form's button and its onsubmit. start() leads to another page, so it runs once unless it fails. */
export function startButton(label, busyLabel, errors, start) {
  const element = h('button.primary', label);
  const showBusy = (busy) => {
    element.disabled = busy;
    element.textContent = busy ? busyLabel : label;
  };
  const onsubmit = (event) => {
    event.preventDefault();
    showBusy(true);
    errors.attempt(() =>
      start().catch((error) => {
        showBusy(false);
        throw error;
      }),
    );
  };
  return { element, onsubmit };
}

/** Gives a select these [value, label] options and keeps its choice if it can. */
export function setOptions(select, options, chosen = select.value) {
  update(
    select,
    options.map(([value, label]) => h('option', { value }, label)),
  );
  select.value = options.some(([value]) => value === chosen) ? chosen : options[0]?.[0];
}

/** A table from columns {title, cell(item), numeric, hint}; rowAttributes(item) is optional. */
export function table(columns, items, rowAttributes = (_item) => ({})) {
  const align = (column) => (column.numeric ? 'number' : '');
  const head = (column) =>
    h('th', { scope: 'col', class: align(column), title: column.hint }, column.title);
  const row = (item) =>
    h(
      'tr',
      rowAttributes(item),
      columns.map((column) => h('td', { class: align(column) }, column.cell(item))),
    );
  return h(
    'div.scroll',
    h('table', h('thead', h('tr', columns.map(head))), h('tbody', items.map(row))),
  );
}

export function tile(label, value, note) {
  return h('div.tile', h('span', label), h('strong', value), note && h('small', note));
}

/** A state as a coloured word; tone is live, good, warn, bad or plain. */
export function badge(text, tone = 'plain') {
  return h('span.badge', { class: tone }, text);
}

/** A name on one line, cut short if need be; pointing at it shows the rest. */
export function name(text) {
  return h('span.name', { title: text }, text);
}

export function empty(text) {
  return h('p.empty', text);
}

/** A place for errors. attempt(task) runs the task and shows what it throws. */
export function errorBox() {
  const element = h('p.error', { role: 'alert', hidden: true });
  const show = (error) => {
    element.hidden = !error;
    element.textContent = error?.message ?? '';
  };
  const attempt = async (task) => {
    show(null);
    try {
      await task();
    } catch (error) {
      if (error.name === 'AbortError') return;
      show(error);
      element.scrollIntoView({ block: 'nearest' });
    }
  };
  return { element, show, attempt };
}

/** Opens a modal dialog, which removes itself when it closes. */
export function openDialog(title, ...content) {
  const dialog = h(
    'dialog',
    { 'aria-label': title, onclose: () => dialog.remove() },
    h('h2', title),
    content,
  );
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** Asks before something that cannot be undone, and resolves to the answer. */
export function confirmed(title, explanation, verb) {
  const dialog = openDialog(
    title,
    h('p', explanation),
    h(
      'form.actions',
      { method: 'dialog' },
      h('button', 'Go back'),
      h('button.danger', { value: 'yes' }, verb),
    ),
  );
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'));
  });
}

/** An area that takes files by drop or by the file chooser. */
export function dropZone(label, hint, onFiles) {
  const take = (files) => files.length > 0 && onFiles([...files]);
  const input = h('input.unseen', {
    type: 'file',
    multiple: true,
    onchange: () => {
      take(input.files);
      input.value = '';
    },
  });
  const zone = h(
    'label.drop',
    {
      ondragover: () => zone.classList.add('over'),
      ondragleave: () => zone.classList.remove('over'),
      ondrop: (event) => {
        zone.classList.remove('over');
        take(event.dataTransfer.files);
      },
    },
    input,
    h('strong', label),
    h('small', hint),
  );
  return zone;
}
