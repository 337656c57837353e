import { send, withQuery } from './api.js';
import { h } from './dom.js';
import { button } from './parts.js';

/**
 * Saves a route's answer. A link cannot carry the token, so it carries a one-time ticket.
 * The parameters may be a function, which is asked at the click and may refuse.
 */
export function downloadButton(label, path, parameters, errors) {
  const download = async () => {
    const asked = typeof parameters === 'function' ? await parameters() : parameters;
    const { ticket } = await send('POST', 'v1/tickets');
    h('a', {
      href: withQuery(path, { ...asked, download: true, ticket }),
      download: '',
    }).click();
  };
  return button(label, () => errors.attempt(download));
}
