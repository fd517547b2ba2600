import { banner, button, html, setChildren } from '../../libs/Reports/web/dom.js';

/** Where the errors of one control appear. `fields` are the API's names for what the control sets. */
export const errorSlot = (...fields) => html('div', { class: 'errors', role: 'alert', 'data-fields': fields.join(' ') });

export const field = (label, control, ...fields) =>
  html('div', { class: 'field' }, html('label', { class: 'field' }, label, control), errorSlot(...fields));

export const dropdown = (options, properties = {}) =>
  html('select', properties, Object.entries(options).map(([value, label]) => html('option', { value }, label)));

export const checkbox = (label, input) => html('label', { class: 'check' }, input, html('span', {}, label));

/** Puts each fault beside the control that sets its field, and the others in `general`. */
function showError(error, general, slots) {
  const faults = error.faults?.length > 0 ? error.faults : [{ field: '', description: error.message }];
  for (const { field: name = '', description } of faults) {
    const within = name.replace(/^(job|domain|connection)\./, '');
    const own = slots.find(slot => slot.dataset.fields.split(' ').some(prefix => prefix && within.startsWith(prefix)));
    (own ?? general).append(banner('bad', own || !name ? description : `${name}: ${description}`));
  }
}

/** Runs what a control asks for. Errors go to `general`, or to another slot within `scope`, and replace the earlier ones. */
export async function attempt(action, general, scope = general) {
  const slots = [...scope.querySelectorAll('.errors')];
  for (const slot of [general, ...slots]) setChildren(slot);
  scope.setAttribute('aria-busy', 'true');
  try {
    await action();
  } catch (error) {
    if (error.name !== 'AbortError') showError(error, general, slots);
  } finally {
    scope.removeAttribute('aria-busy');
  }
}

/** A button that does not start its action again while it runs. */
export const actionButton = (label, action, errors, properties) =>
  button(label, () => errors.hasAttribute('aria-busy') || attempt(action, errors), properties);

export function createForm(submitLabel, action, ...children) {
  const errors = errorSlot();
  const onsubmit = event => {
    event.preventDefault();
    if (!form.hasAttribute('aria-busy')) attempt(action, errors, form);
  };
  const form = html('form', { class: 'form', onsubmit },
    children, html('div', { class: 'controls' }, html('button', { class: 'primary' }, submitLabel)), errors);
  return form;
}

export const pageTitle = (title, lead, ...controls) => html('header', { class: 'title' },
  html('div', {}, html('h1', {}, title), lead && html('p', { class: 'lead' }, lead)), html('div', { class: 'controls' }, controls));
