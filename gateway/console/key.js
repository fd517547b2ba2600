// The API key, which is kept for as long as the browser's tab.
import { banner, button, html } from '../../libs/Reports/web/dom.js';

const KEY_NAME = 'waveplan-key';
let asking;

export const storedKey = () => sessionStorage.getItem(KEY_NAME);

/** Resolves to whether a key was given. Calls that are refused together share one question. */
export function askForKey(wasRefused) {
  asking ??= new Promise(resolve => {
    const input = html('input', { type: 'password', required: true, autocomplete: 'off', pattern: '\\s*[!-~]+\\s*' });
    const onsubmit = event => {
      event.preventDefault();
      sessionStorage.setItem(KEY_NAME, input.value.trim());
      dialog.close('given');
    };
    const onclose = () => {
      asking = undefined;
      dialog.remove();
      resolve(dialog.returnValue === 'given');
    };
    const dialog = html('dialog', { 'aria-label': 'This server needs a key', onclose }, html('form', { class: 'stack', onsubmit },
      html('h2', {}, 'This server needs a key'),
      html('label', { class: 'field' }, 'API key', input),
      wasRefused && banner('bad', 'The server refused the last key.'),
      html('div', { class: 'controls' }, html('button', { class: 'primary' }, 'Use this key'), button('Cancel', () => dialog.close()))));
    document.body.append(dialog);
    dialog.showModal();
  });
  return asking;
}
