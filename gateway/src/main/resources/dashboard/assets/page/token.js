// The server's access token, which is kept until the tab closes.
import { h } from './dom.js';
import { field, openDialog } from './parts.js';

const KEY = 'nearmiss.token';
let asking = null;

export function authorization() {
  const token = sessionStorage.getItem(KEY);
  return token && `Bearer ${token}`;
}

/** Resolves when the user has given a token. Calls that overlap share one dialog. */
export function askForToken() {
  asking ??= new Promise((resolve) => {
    const input = h('input', {
      type: 'password',
      required: true,
      pattern: '[ -~]+',
      autocomplete: 'current-password',
    });
    const dialog = openDialog(
      'This server needs its access token',
      authorization() && h('p.error', 'That token was refused.'),
      h(
        'form.stack',
        { method: 'dialog', onsubmit: () => sessionStorage.setItem(KEY, input.value.trim()) },
        field(
          'Access token',
          input,
          'Whoever runs the server has it. It is kept until you close this tab.',
        ),
        h('div.actions', h('button.primary', 'Continue')),
      ),
    );
    dialog.addEventListener('close', () => {
      asking = null;
      resolve();
    });
  });
  return asking;
}
