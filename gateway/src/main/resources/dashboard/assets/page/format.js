// Numbers and times as people read them.

const LOCALE = 'en';
const whole = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 0 });
const threeDigits = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 3 });
const short = new Intl.NumberFormat(LOCALE, { notation: 'compact', maximumSignificantDigits: 3 });
const dayAndTime = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const count = (value) => whole.format(value);
export const compact = (value) => short.format(value);
export const rounded = (value) => threeDigits.format(value);
export const when = (instant) => dayAndTime.format(new Date(instant));
export const plural = (value, one, many = `${one}s`) =>
  `${count(value)} ${value === 1 ? one : many}`;

/** The first few names, and how many of the total they leave out. */
export function listed(names, total = names.length, most = 6) {
  const shown = names.slice(0, most);
  const more = total - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${count(more)} more` : '');
}

/** The server's messages have no full stop. */
export const sentence = (text) => (text.endsWith('.') ? text : `${text}.`);

/** A count that may hold parts of a whole, which matter only while it is small. */
export function fractional(value) {
  if (value > 0 && value < 0.05) return '<0.1';
  return value < 9.95 ? String(Number(value.toFixed(1))) : count(value);
}

/** Rounded down, so that 100% means all. */
export function percent(fraction) {
  if (fraction > 0 && fraction < 0.001) return '<0.1%';
  return fraction >= 1 ? '100%' : `${(Math.floor(fraction * 1000 + 1e-9) / 10).toFixed(1)}%`;
}

export function bases(value) {
  const units = ['bp', 'kbp', 'Mbp', 'Gbp', 'Tbp'];
  let unit = 0;
  while (value >= 999.5 * 1000 ** unit && unit < units.length - 1) unit++;
  return `${rounded(value / 1000 ** unit)} ${units[unit]}`;
}

export const perSecond = (rate) => (rate == null ? '–' : `${bases(rate)}/s`);

/** The service's 0-based, half-open range as genome browsers show it: from 1, both ends in. */
export const range = (start, end) => `${count(start + 1)}–${count(end)}`;
