// A look says how to paint a map: `links` maps links to a style, a weight from 0 to 1 and a badge; `nodes` maps nodes to a style;
// `crossed` lists the elements to mark as failed; and `legend` lists styles with their meanings. Other links are dimmed.
import { elementWords, nodesOf } from './model.js';
import { routesOf } from './routes.js';
import { count, number } from './words.js';

const LOAD_STEPS = 4;

/** Fewer lightpaths than this never make the thickest line. */
const FEW = 4;

/** For each link, the wavelengths in use or reserved on its fuller fibre. */
export function loadsOf(model) {
  const loads = model.network.links.map(() => 0);
  for (const { link, used } of model.fibres) loads[link.index] = Math.max(loads[link.index], used + link.reserved.length);
  return loads;
}

export function describeElement(model, element) {
  if (element.kind !== 'link') return `${element.name}: ${count(element.down.length, 'link')}`;
  const length = element.km === undefined ? '' : `${number(element.km)} km, `;
  return `${elementWords(element)}: ${length}${loadsOf(model)[element.index]} of ${model.capacity(element)} wavelengths in use`;
}

/** The steps reach only as far as the fullest link, so that a lightly loaded network still shows its differences. */
export function loadLook(model) {
  const shares = loadsOf(model).map((load, index) => load && Math.min(100, 100 * load / model.capacity(model.network.links[index])));
  const step = [2, 5, 10, 15, 20, 25].find(size => shares.every(share => share <= size * LOAD_STEPS));
  const levels = shares.map(share => Math.ceil(share / step));
  return {
    links: new Map(model.network.links.map(link => [link, { style: `load-${levels[link.index]}` }])),
    nodes: new Map(),
    crossed: [],
    legend: [
      ['', 'Wavelengths in use'],
      ...levels.includes(0) ? [['load-0', 'none']] : [],
      ...Array.from({ length: LOAD_STEPS }, (_, level) => [`load-${level + 1}`, `${level * step}–${(level + 1) * step} %`]),
    ],
  };
}

export function routeLook(network, ends, lightpath) {
  const look = { links: new Map(), nodes: new Map(), crossed: [], legend: [] };
  for (const { style, title, route } of lightpath ? routesOf(lightpath) : []) {
    for (const index of route.linkIndices) look.links.set(network.links[index], { style });
    for (const id of route.nodes) look.nodes.set(network.nodeById.get(id), 'on-route');
    look.legend.push([style, title]);
  }
  for (const end of ends) look.nodes.set(end, 'end');
  return look;
}

function countLinks({ linkIndices }, counts) {
  for (let hop = 0; hop < linkIndices.length; hop++) counts[linkIndices[hop]]++;
}

/** Later layers cover earlier ones, and a line is thicker the more lightpaths it stands for. */
export function outageLook(network, { switched, lost, ended, cutOff }) {
  const look = { links: new Map(), nodes: new Map(cutOff.map(router => [router, 'cut-off'])), crossed: [], legend: [] };
  const cutRoute = ({ carrier, working }) => carrier ?? working;
  const layers = [
    ['left', 'Routes that go dark', [...switched, ...ended].map(cutRoute)],
    ['takeover', 'Backups that take over (+ how many)', switched.map(lightpath => lightpath.backup), '+'],
    ['lost', 'Lightpaths lost', lost.map(cutRoute), '−'],
  ];
  for (const [style, meaning, routes, sign] of layers.filter(layer => layer[2].length > 0)) {
    const counts = new Uint32Array(network.links.length);
    for (const route of routes) countLinks(route, counts);
    const most = counts.reduce((a, b) => Math.max(a, b), FEW);
    for (const [index, lightpaths] of counts.entries()) {
      if (lightpaths === 0) continue;
      look.links.set(network.links[index], { style, weight: sign && lightpaths / most, badge: sign && sign + lightpaths });
    }
    look.legend.unshift([style, meaning]);
  }
  if (cutOff.length > 0) look.legend.push(['cut-off', 'Router cut off']);
  return look;
}

/** Marks failed elements on any look. */
export function withFailures(look, failures) {
  for (const failure of failures) {
    for (const link of failure.down) look.links.set(link, { style: 'failed' });
    if (failure.kind === 'node') look.nodes.set(failure, 'failed');
    else for (const end of nodesOf(failure)) look.nodes.set(end, look.nodes.get(end) ?? 'beside-failure');
    look.crossed.push(...failure.kind === 'node' ? [failure] : failure.down);
  }
  if (failures.length > 0) look.legend.unshift(['failed', 'Failed']);
  return look;
}
