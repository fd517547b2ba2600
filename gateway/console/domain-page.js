// A live domain. Unlike in a plan, a failure here is real: a click on the map only selects, and a button cuts.
import { banner, button, card, html, setChildren, tile } from '../../libs/Reports/web/dom.js';
import { createGrid } from '../../libs/Reports/web/grid.js';
import { describeElement, loadLook, outageLook, routeLook, withFailures } from '../../libs/Reports/web/looks.js';
import { createMap } from '../../libs/Reports/web/map.js';
import { elementWords, indexNetwork } from '../../libs/Reports/web/model.js';
import { createPicker } from '../../libs/Reports/web/picker.js';
import { routeDetails } from '../../libs/Reports/web/routes.js';
import { light } from '../../libs/Reports/web/spectrum.js';
import { between, number } from '../../libs/Reports/web/words.js';
import { api, apiPath } from './api.js';
import { followDomain } from './domain-feed.js';
import { connectionTable, eventTable, failureButton, isDown, releaseButton, requestForm, stateWords } from './domain-parts.js';
import { errorSlot, pageTitle } from './forms.js';

/** Events may come by the thousand. They are drawn together, and drawing takes at most about a fifth of the time. */
const LEAST_PAUSE_MILLISECONDS = 100;
const PAUSES_PER_DRAWING = 4;

const FEED_WORDS = {
  broken: 'The connection to the server is lost, so this may be out of date. Trying again.',
  deleted: 'This domain was deleted.',
};

const domainTiles = (connections, failures) => [
  tile('Connections', number(connections.length)),
  tile('On a detour', number(connections.filter(connection => connection.detour && !isDown(connection)).length)),
  tile('No backup asked', number(connections.filter(connection => connection.scheme === 'SCHEME_NONE').length)),
  tile('Unprotected', number(connections.filter(connection => connection.state === 'CONNECTION_STATE_UNPROTECTED').length)),
  tile('Down', number(connections.filter(isDown).length)),
  tile('Failures', number(failures.length)),
];

/** Detours and lost connections while there are any, and otherwise the load. */
function domainLook(model) {
  const lost = model.lightpaths.filter(lightpath => !lightpath.carrier);
  const switched = model.lightpaths.filter(lightpath => lightpath.detour && lightpath.carrier)
    .map(({ working, detour }) => ({ working, backup: detour }));
  return lost.length + switched.length > 0 ? outageLook(model.network, { switched, lost, ended: [], cutOff: [] }) : loadLook(model);
}

function createLiveView(domain, instance, network, drawing) {
  const [feed, tiles, details] = [html('div', { role: 'alert' }), html('dl', { class: 'tiles' }),
    html('div', { class: 'details', tabindex: -1 })];
  const panelErrors = errorSlot();
  let [state, model, picked, panelShows] = [{ connections: new Map(), failures: new Set(), events: [] }, undefined, {}, undefined];

  function pick(next) {
    picked = next;
    render();
    explorer.scrollIntoView({ block: 'nearest' });
  }

  const showConnection = ({ id }) => pick({ id });
  const map = createMap(network, drawing, { onPick: element => pick({ element }), describe: element => describeElement(model, element) });
  const [grid, table, events] = [createGrid(showConnection), connectionTable(showConnection), eventTable(network)];
  const explorer = html('section', { class: 'explorer', 'aria-label': 'Map' }, map.element, html('aside', {},
    createPicker('Choose a link, risk group or node', 'Search by name', [...network.links, ...network.groups, ...network.nodes],
      element => pick({ element })), panelErrors, details));

  function panel(connection, lightpath, failures) {
    const row = element => html('div', { class: 'element' }, html('span', {}, elementWords(element)),
      failureButton(domain, element, failures.includes(element), panelErrors));
    return [
      connection && [
        html('h3', {}, between(connection), html('small', {}, ` ${connection.id}`)),
        banner(isDown(connection) ? 'bad' : 'good', `It is ${stateWords(connection)}.`),
        routeDetails(lightpath),
        html('div', { class: 'controls' },
          releaseButton(domain, connection, panelErrors), button('Back to the whole network', () => pick({}))),
      ],
      picked.element && !failures.includes(picked.element) && [html('h4', {}, 'Chosen'), row(picked.element)],
      failures.length > 0 && [html('h4', {}, 'Failed'), failures.map(row)],
      !connection && html('p', { class: 'hint' }, 'Click a link or a node to choose it. Cutting it reports a real failure to the domain.'),
    ];
  }

  /** The panel is rebuilt only when it changes, so that a button stays put under the pointer while events flow. */
  function renderPanel(connection, lightpath, failures) {
    const shows = JSON.stringify([connection, [picked.element, ...failures].map(element => element && elementWords(element))]);
    if (shows === panelShows) return;
    const hadFocus = details.contains(document.activeElement);
    panelShows = shows;
    setChildren(details, panel(connection, lightpath, failures));
    if (hadFocus) details.focus({ preventScroll: true });
  }

  function render(next = state) {
    state = next;
    const [connections, failures] = [[...state.connections.values()], [...state.failures]];
    model = light(network, connections.map(connection => ({ ...connection, demand: connection.id })), Boolean(instance.oneWay));
    const lightpath = model.lightpaths.find(({ id }) => id === picked.id);
    const look = lightpath ? routeLook(network, lightpath.ends, lightpath) : domainLook(model);
    for (const link of picked.element?.down ?? []) look.links.set(link, { style: 'chosen' });
    map.paint(withFailures(look, failures));
    setChildren(feed, FEED_WORDS[state.link] && banner('warn', FEED_WORDS[state.link]));
    setChildren(tiles, domainTiles(connections, failures));
    renderPanel(state.connections.get(picked.id), lightpath, failures);
    table.setRows(connections.toReversed());
    events.setRows([...state.events]);
    grid.show(model);
  }

  render();
  const element = html('div', { class: 'stack' }, feed, tiles,
    html('section', { class: 'card', 'aria-label': 'Request a connection' }, requestForm(domain, network, showConnection)),
    explorer,
    html('div', { class: 'columns' }, card('Connections', 'Choose one to see its routes, or to release it.', table.element),
      card('Events', '', events.element)),
    card('Channels', '', grid.element));
  return { element, render };
}

export async function showDomainPage(page, signal, id) {
  const [domain, instance] = await Promise.all([api.get(apiPath`domains/${id}`, signal), api.get(apiPath`domains/${id}/instance`, signal)]);
  const network = indexNetwork(instance.network);
  const view = createLiveView(domain, instance, network, await api.post('networks:draw', { network: instance.network }, signal));
  setChildren(page, pageTitle(instance.name ?? 'Live domain', `Live domain ${id} · policy ${domain.policy}`), view.element);

  let [waiting, pause] = [false, 0];
  await followDomain(id, network, signal, state => {
    if (waiting) return;
    waiting = true;
    setTimeout(() => {
      const began = performance.now();
      waiting = false;
      view.render(state);
      pause = Math.max(LEAST_PAUSE_MILLISECONDS, PAUSES_PER_DRAWING * (performance.now() - began));
    }, pause);
  });
}
