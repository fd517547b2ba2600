import { api, apiPath, persist } from './api.js';

const EVENTS_KEPT = 200;

/**
 * Mirrors a domain: it lists the connections, and then applies each event after the number that it read before. An event holds the
 * whole connection, so one that the list already reflects does no harm. After a break it lists again.
 * `onChange` gets { connections, failures, events, link }, where link is 'live', 'broken' or 'deleted'.
 */
export function followDomain(id, network, signal, onChange) {
  const state = { connections: new Map(), failures: new Set(), events: [] };
  const tell = link => onChange(Object.assign(state, { link }));

  function apply(event) {
    const { kind, connection, failure } = event;
    if (kind === 'EVENT_KIND_RELEASED') state.connections.delete(connection.id);
    else if (connection) state.connections.set(connection.id, connection);
    if (kind === 'EVENT_KIND_FAILED') state.failures.add(network.elementOf(failure));
    if (kind === 'EVENT_KIND_REPAIRED') state.failures.delete(network.elementOf(failure));
    if (state.events.unshift(event) > EVENTS_KEPT) state.events.pop();
    tell(kind === 'EVENT_KIND_DOMAIN_DELETED' ? 'deleted' : 'live');
  }

  return persist(async () => {
    const { sequence = 0, failures = [] } = await api.get(apiPath`domains/${id}`, signal);
    const connections = await api.list(apiPath`domains/${id}/connections`, 'connections', signal);
    state.connections = new Map(connections.map(connection => [connection.id, connection]));
    state.failures = new Set(failures.map(network.elementOf));
    tell('live');
    for await (const event of api.watch(apiPath`domains/${id}/events:watch?afterSequence=${sequence}`, signal)) apply(event);
    return state.link === 'deleted';
  }, signal, () => tell('broken'));
}
