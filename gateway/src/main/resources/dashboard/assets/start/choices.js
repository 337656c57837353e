import { h } from '../page/dom.js';

/**
 * Radio cards from options {value, title, explanation, panel}. Only the chosen option's panel is
 * shown, and only its fields are checked when the form is sent.
 */
export function choices(name, label, options) {
  const panels = options.map(({ panel }) => h('fieldset.stack', panel));
  let chosen;
  const choose = (option) => {
    chosen = option;
    panels.forEach((panel, index) => (panel.hidden = panel.disabled = options[index] !== option));
  };
  const cards = options.map((option, index) =>
    h(
      'label.choice',
      h('input', {
        type: 'radio',
        name,
        value: option.value,
        checked: index === 0,
        onchange: () => choose(option),
      }),
      h('strong', option.title),
      h('small', option.explanation),
    ),
  );
  choose(options[0]);
  return {
    element: h(
      'div.stack',
      h('div.choices', { role: 'radiogroup', 'aria-label': label }, cards),
      panels,
    ),
    chosen: () => chosen,
  };
}
