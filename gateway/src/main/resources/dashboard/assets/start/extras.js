// The optional parts of a new run: its name, sample names and alerts.
import { meaningOf } from '../calls/search-answer.js';
import { send } from '../page/api.js';
import { h, update } from '../page/dom.js';
import { sentence } from '../page/format.js';
import { button, field, numberInput } from '../page/parts.js';
import { readTable } from './tables.js';

const TYPING_MILLISECONDS = 250;

/** question() gives the reference and the search, which decide what an alert matches. */
export function extras(question) {
  const name = h('input', { type: 'text' });
  const sheet = h('input', { type: 'file' });
  const list = h('div.stack');
  const alerts = new Set();
  const keepReads = h('input', { type: 'checkbox' });

  function addAlert() {
    const alert = alertFields(question, () => {
      alerts.delete(alert);
      alert.element.remove();
    });
    alerts.add(alert);
    list.append(alert.element);
    return alert;
  }

  addAlert();
  const element = [
    h(
      'div.fields',
      field('Name of the run', name),
      field(
        'Sample sheet',
        sheet,
        'CSV or .xlsx with the columns barcode and alias, or Illumina’s sheet. A column type marks each negative_control.',
      ),
    ),
    list,
    h(
      'div',
      button('Add another alert', () => addAlert().focus()),
    ),
    h('label.inline', keepReads, 'Keep the reads that match, so that I can download them'),
  ];
  const settings = async () => ({
    name: name.value.trim() || undefined,
    sampleSheet: await readTable(sheet),
    alerts: [...alerts].map(({ rule }) => rule()).filter(Boolean),
    keepReads: keepReads.checked || undefined,
  });
  const checkAlerts = () => alerts.forEach(({ check }) => check());
  return { element, settings, checkAlerts };
}

function alertFields(question, onRemove) {
  const target = h('input', {
    type: 'text',
    placeholder: 'such as KPC',
    spellcheck: 'false',
    oninput: check,
  });
  const reads = numberInput(1, 1);
  const breadth = numberInput(60, 0, 100, 'any');
  const matches = h('p.wraps', { role: 'status' });
  let latest = 0;

  function check() {
    const name = target.value.trim();
    clearTimeout(latest);
    update(matches);
    if (!name) return;
    const mine = setTimeout(async () => {
      const answer = await describe(name).catch((error) =>
        h('small.problem', sentence(error.message)),
      );
      if (mine === latest && name === target.value.trim()) update(matches, answer);
    }, TYPING_MILLISECONDS);
    latest = mine;
  }

  async function describe(name) {
    const request = { ...(await question()), alerts: [{ target: name }] };
    if (!request.reference) return h('small', 'Choose a reference to see what this matches.');
    const [match] = (await send('POST', 'v1/alerts/check', request)).matches;
    return h('small', `Matches ${meaningOf(match)}.`);
  }

  return {
    check,
    element: h(
      'div',
      h(
        'div.fields',
        field('Alert on', target, 'A gene, allele or drug; * is any text.'),
        field('at this many reads in a sample', reads),
        field('covering this much of it (%)', breadth),
        h(
          'button.quiet.beside-field',
          { type: 'button', 'aria-label': 'Remove this alert', onclick: onRemove },
          '✕',
        ),
      ),
      matches,
    ),
    focus: () => target.focus(),
    rule: () =>
      target.value.trim() && {
        target: target.value.trim(),
        sample: '*',
        minReads: reads.valueAsNumber,
        minBreadth: breadth.valueAsNumber / 100,
      },
  };
}
