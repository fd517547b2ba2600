// The parts of a plan's page that stand below the map. `actions` are the explorer's.
import { createProgressChart } from './chart.js';
import { button, card, html } from './dom.js';
import { createGrid } from './grid.js';
import { objectiveName } from './headline.js';
import { elementWords } from './model.js';
import { wavelengthsText } from './routes.js';
import { createTable } from './table.js';
import { availabilityText, count, duration, enumWords, number, objectiveUnit, sentence, stopWords } from './words.js';

const MOST_NODES_LISTED = 9;

const demandCell = (actions, demand, lightpath) =>
  [button(demand.name, () => actions.show(demand, lightpath), { class: 'link' }), html('small', {}, ` ${demand.id}`)];

const method = text => html('p', { class: 'method' }, html('strong', {}, 'Method. '), text);

export function unservedSection({ plan, demandById }, actions) {
  return plan.unserved && card('Unserved demands', 'What the plan leaves out, and why.', createTable({
    rows: plan.unserved,
    search: plan.unserved.length > 10 ? {
      label: 'Search unserved demands', text: entry => `${entry.demand} ${demandById.get(entry.demand).name} ${entry.detail}`,
    } : undefined,
    columns: [
      { title: 'Demand', cell: entry => demandCell(actions, demandById.get(entry.demand)) },
      { title: 'Lightpaths', numeric: true, cell: entry => number(entry.count) },
      { title: 'Reason', cell: entry => html('span', { class: 'unbroken' }, enumWords(entry.reason, 'REASON')) },
      { title: 'Cause', cell: entry => entry.detail && sentence(entry.detail) },
    ],
  }).element);
}

export function channelSection(model, actions) {
  const grid = createGrid(lightpath => actions.show(lightpath.demand, lightpath));
  grid.show(model);
  return card('Channels', '', grid.element);
}

export function pairSection({ network, resilience, task }, actions) {
  const elementsOf = pair => [pair.first, pair.second].map(network.elementOf);
  return card('Worst pairs of failures', 'Choose a pair to see it on the map.', createTable({
    rows: resilience.worstPairs,
    empty: 'No pair of failures takes down a lightpath.',
    columns: [
      {
        title: 'Failures',
        cell: pair => button(elementsOf(pair).map(elementWords).join(' + '), () => actions.fail(elementsOf(pair)), { class: 'link' }),
      },
      task.map && { title: 'Routers cut off', numeric: true, cell: pair => number(pair.routersCutOff ?? 0) },
      { title: task.map ? 'IP links lost' : 'Lightpaths lost', numeric: true, cell: pair => number(pair.lostLightpaths ?? 0) },
    ].filter(Boolean),
  }).element, method(resilience.pairMethod));
}

export function availabilitySection({ resilience, byAvailability }, actions) {
  const unknown = (resilience.availability?.length ?? 0) - byAvailability.length;
  const missing = unknown > 0 && `It is unknown for ${count(unknown, 'demand')}, because links have no length.`;
  if (byAvailability.length === 0) return card('Availability', missing || 'No demand is served.');
  return card('Availability', ['Each demand, the least available first. ', missing], createTable({
    rows: byAvailability,
    pageSize: 9,
    columns: [
      { title: 'Demand', cell: demand => demandCell(actions, demand) },
      { title: 'Availability', numeric: true, cell: row => availabilityText(row.availability), sortBy: row => row.availability },
      { title: 'Down a year', numeric: true, cell: demand => duration(demand.downtimeMinutes) },
    ],
  }).element, method(resilience.availabilityMethod));
}

function routeCell({ nodes }) {
  const long = nodes.length > MOST_NODES_LISTED;
  return (long ? [...nodes.slice(0, 3), `${nodes.length - 6} more`, ...nodes.slice(-3)] : nodes).join(' › ');
}

export function lightpathSection({ lightpaths, task, network }, actions) {
  const measured = network.links.every(link => link.km !== undefined);
  const size = route => measured ? route.km : route.ids.length;

  // A live connection may have no backup or detour.
  const columnsOf = (title, role) => [
    { title, cell: routeCell },
    { title: measured ? 'km' : 'Links', numeric: true, cell: route => number(size(route)), sortBy: size },
    { title: 'Wavelength', numeric: true, cell: wavelengthsText, sortBy: route => route.wavelengths[0] },
  ].map(({ cell, sortBy, ...column }) => (
    { ...column, cell: row => row[role] ? cell(row[role]) : '–', sortBy: sortBy && (row => row[role] ? sortBy(row[role]) : 0) }));
  const routeText = route => route ? `${route.nodes.join(' ')} ${route.ids.join(' ')}` : '';
  return card('Lightpaths', '', createTable({
    rows: lightpaths,
    pageSize: 15,
    search: { label: 'Search by demand, node or link', text: row => `${row.id} ${routeText(row.working)} ${routeText(row.backup)}` },
    columns: [
      { title: 'Demand', cell: row => demandCell(actions, row.demand, row) },
      ...columnsOf(task.protect ? 'Working route' : 'Route', 'working'),
      ...task.protect ? columnsOf('Backup route', 'backup') : [],
      ...lightpaths.some(row => row.detour) ? columnsOf('Detour in use', 'detour') : [],
    ],
  }).element);
}

export function searchSection({ plan, task }) {
  const settings = Object.entries(plan.parameters ?? {}).map(([name, value]) => `, ${name} = ${value}`).join('');
  const chart = plan.progress?.some(point => point.objective > 0 || point.bound > 0)
    ? createProgressChart(objectiveName(task), objectiveUnit(task)) : undefined;
  chart?.show(plan.progress, plan.solveSeconds ?? 0);
  const setup = `${plan.solver ?? 'unknown'}, seed ${plan.seed ?? 0}${settings}`;
  if (plan.live) return card('Policy', `${setup}.`);
  return card('Search', `Solver ${setup}. It ${stopWords(plan.stopReason)} after ${number(plan.solveSeconds ?? 0, 3)} s.`, chart?.element);
}
