import { card, html, setChildren } from '../../libs/Reports/web/dom.js';
import { createTable } from '../../libs/Reports/web/table.js';
import { number } from '../../libs/Reports/web/words.js';
import { api, apiPath } from './api.js';
import { createForm, dropdown, field, pageTitle } from './forms.js';
import { createNetworkStep } from './network-step.js';

export const SCHEMES = { SCHEME_SHARED: 'Shared backup', SCHEME_DEDICATED: 'Dedicated backup', SCHEME_NONE: 'No backup' };

const POLICIES = ['auto', 'ga', 'ft-grwa', 'pibwa', 'ksp-ff'];

function domainForm(storeNetwork) {
  const id = html('input', { type: 'text', placeholder: 'chosen by the server if empty' });
  const [scheme, policy] = [dropdown(SCHEMES), dropdown(Object.fromEntries(POLICIES.map(name => [name, name])))];
  const create = async () => {
    const domain = await api.post('domains',
      { id: id.value.trim(), instanceId: await storeNetwork(), scheme: scheme.value, policy: policy.value });
    location.hash = apiPath`domains/${domain.id}`;
  };
  return createForm('Create the domain', create,
    field('Name', id, 'id'), html('div', { class: 'row' }, field('Protection', scheme, 'scheme'), field('Policy', policy, 'policy')));
}

export async function showDomainsPage(page, signal) {
  const table = createTable({
    rows: await api.list('domains', 'domains', signal),
    empty: 'There are none yet. Create one below, or from a finished plan.',
    columns: [
      { title: 'Domain', cell: domain => html('a', { href: apiPath`#domains/${domain.id}` }, domain.id) },
      { title: 'Protection', cell: domain => SCHEMES[domain.scheme] },
      { title: 'Policy', cell: domain => domain.policy },
      { title: 'Connections', numeric: true, cell: domain => number(domain.connectionCount ?? 0) },
      { title: 'Down', numeric: true, cell: domain => number(domain.downCount ?? 0) },
      { title: 'Failures', numeric: true, cell: domain => number(domain.failures?.length ?? 0) },
    ],
  });
  const network = createNetworkStep('1. Network of a new domain');
  setChildren(page, pageTitle('Live domains', 'Networks on which connections come and go.'), html('div', { class: 'stack' },
    card('Domains on this server', '', table.element),
    html('div', { class: 'columns' }, network.element,
      card('2. Settings', 'A domain starts with no connections.', domainForm(network.store)))));
}
