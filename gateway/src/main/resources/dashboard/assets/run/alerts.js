import { getJson } from '../page/api.js';
import { h, update } from '../page/dom.js';
import { percent, plural, when } from '../page/format.js';
import { button } from '../page/parts.js';
import { UNNAMED_SAMPLE } from './targets.js';

const SHOWN_AT_FIRST = 3;

/** The alerts that a run has raised, newest first. */
export function alertList({ path, signal, choose }) {
  const element = h('div.alerts', { 'aria-live': 'polite' });
  let alerts = [];
  let expanded = false;

  const line = ({ target, sample, reads, breadth, time }) =>
    h(
      'p.notice',
      h('strong', '▲ Alert: '),
      button(target, () => choose({ target, sample: sample ?? '' }), 'link'),
      sample && sample !== UNNAMED_SAMPLE && [' in ', h('strong', sample)],
      ` reached ${plural(reads, 'read')} and ${percent(breadth)} breadth · ${when(time)}`,
    );

  function draw() {
    const toggle = () => {
      expanded = !expanded;
      draw();
    };
    update(
      element,
      alerts.slice(0, expanded ? undefined : SHOWN_AT_FIRST).map(line),
      alerts.length > SHOWN_AT_FIRST &&
        h(
          'p',
          button(
            expanded ? 'Show fewer' : `Show all ${plural(alerts.length, 'alert')}`,
            toggle,
            'link',
          ),
        ),
    );
  }

  async function load(run) {
    if (run.alerts !== alerts.length) {
      alerts = (await getJson(`${path}/alerts`, {}, signal)).alerts.toReversed();
      draw();
    }
  }
  return { element, load };
}
