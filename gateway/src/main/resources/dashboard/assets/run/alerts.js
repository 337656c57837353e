import { getJson } from '../page/api.js';
import { h, update } from '../page/dom.js';
import { percent, plural, when } from '../page/format.js';
import { button } from '../page/parts.js';
import { UNNAMED_SAMPLE } from './targets.js';

const SHOWN_AT_FIRST = 3;

export const hitAlert = ({ target, sample, reads, breadth, time, ruleName }, choose) =>
  h(
    'p.notice',
    h('strong', '▲ Alert: '),
    button(target, () => choose({ target, sample: sample ?? '' }), 'link'),
    sample && sample !== UNNAMED_SAMPLE && [' in ', h('strong', sample)],
    ` reached ${plural(reads, 'read')} and ${percent(breadth)} breadth. `,
    h('small', `Rule “${ruleName}”, ${when(time)}`),
  );

/** The alerts that a run or one sample has raised, newest first, each drawn by line(alert). */
export function alertList({ path, signal, sample = '' }, line) {
  const element = h('div.alerts', { 'aria-live': 'polite' });
  let all = [];
  let expanded = false;

  function draw() {
    const alerts = all.filter((alert) => !sample || alert.sample === sample);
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
    if (run.alerts !== all.length) {
      const { alerts } = await getJson(`${path}/alerts`, {}, signal);
      all = alerts
        .map((alert) => ({ ...alert, ruleName: run.settings.alerts[alert.rule].target }))
        .reverse();
    }
    draw();
  }
  return { element, load };
}
