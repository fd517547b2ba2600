// The forms and tables of a live domain's page.
import { button, html } from '../../libs/Reports/web/dom.js';
import { elementWords } from '../../libs/Reports/web/model.js';
import { wavelengthsText } from '../../libs/Reports/web/routes.js';
import { createTable } from '../../libs/Reports/web/table.js';
import { between, enumWords } from '../../libs/Reports/web/words.js';
import { api, apiPath } from './api.js';
import { SCHEMES } from './domains-page.js';
import { actionButton, createForm, dropdown, field } from './forms.js';

const EVENT_WORDS = {
  EVENT_KIND_SWITCHED: 'switched to its backup',
  EVENT_KIND_UNPROTECTED: 'has no backup',
  EVENT_KIND_PROTECTED: 'has a backup again',
  EVENT_KIND_REVERTED: 'back on its working route',
};

export const isDown = connection => connection.state === 'CONNECTION_STATE_DOWN';

export const stateWords = connection =>
  enumWords(connection.state, 'CONNECTION_STATE') + (connection.detour && !isDown(connection) ? ', on a detour' : '');

export function requestForm(domain, network, onSetUp) {
  const nodes = html('datalist', { id: 'nodes' }, network.nodes.map(node => html('option', { value: node.id })));
  const [source, target] = [0, 1].map(() => html('input', { type: 'text', list: nodes.id, required: true, autocomplete: 'off' }));
  const scheme = dropdown(SCHEMES);
  scheme.value = domain.scheme ?? 'SCHEME_SHARED';
  const request = async () =>
    onSetUp(await api.post(apiPath`domains/${domain.id}/connections`,
      { source: source.value, target: target.value, scheme: scheme.value }));
  const form = createForm('Request a connection', request,
    nodes, field('From', source, 'source'), field('To', target, 'target'), field('Protection', scheme, 'scheme'));
  form.classList.add('inline');
  return form;
}

export const releaseButton = (domain, { id }, errors) =>
  actionButton('Release', () => api.delete(apiPath`domains/${domain.id}/connections/${id}`), errors, { class: 'danger' });

export function failureButton(domain, element, failed, errors) {
  const failure = { [element.kind === 'risk group' ? 'riskGroup' : element.kind]: element.id };
  const label = failed ? 'Repair' : element.kind === 'link' ? 'Cut' : 'Fail';
  return actionButton(label, () => api.post(apiPath`domains/${domain.id}/failures:${failed ? 'repair' : 'report'}`, failure), errors,
    { class: failed ? 'primary' : 'danger', 'aria-label': `${label} ${elementWords(element)}` });
}

/** Rows shift as connections come and go, so a row only chooses its connection, and the panel releases it. */
export const connectionTable = onShow => createTable({
  empty: 'No connections.',
  search: {
    label: 'Search connections',
    text: row => `${row.id} ${row.working.nodes.join(' ')} ${row.working.links.join(' ')} ${stateWords(row)}`,
  },
  columns: [
    {
      title: 'Connection',
      cell: row => [button(between(row), () => onShow(row), { class: 'link', 'aria-label': `${between(row)} ${row.id}` }),
        html('small', {}, ` ${row.id}`)],
    },
    { title: 'State', cell: row => html('span', { class: isDown(row) && 'fate lost' }, stateWords(row)) },
    { title: 'Wavelength', numeric: true, cell: row => wavelengthsText(row.detour ?? row.working) },
  ],
});

export const eventTable = network => createTable({
  empty: 'Nothing has happened since this page was opened.',
  pageSize: 11,
  columns: [
    { title: 'Time', cell: event => new Date(event.time).toLocaleTimeString() },
    { title: 'Subject', cell: ({ connection, failure }) =>
      connection ? between(connection) : failure && elementWords(network.elementOf(failure)) },
    { title: 'Event', cell: event => EVENT_WORDS[event.kind] ?? enumWords(event.kind, 'EVENT_KIND') },
  ],
});
