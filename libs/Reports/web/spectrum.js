// Who uses each channel. A large plan has hundreds of thousands, so each is only a byte, and its holders are looked up when asked for.

/** What a byte of a fibre's `uses` stands for. */
export const CHANNEL_USES = ['free', 'spare', 'shared', 'working'];

const [FREE, SPARE, SHARED, WORKING] = CHANNEL_USES.keys();
const FIRST_ROOM = 128;

function takeChannel(fibre, wavelength, spare) {
  if (wavelength >= fibre.uses.length) {
    const wider = new Uint8Array(Math.max(FIRST_ROOM, 2 * wavelength));
    wider.set(fibre.uses);
    fibre.uses = wider;
  }
  const before = fibre.uses[wavelength];
  if (before === FREE) fibre.used++;
  fibre.highest = Math.max(fibre.highest, wavelength);
  fibre.uses[wavelength] = !spare || before === WORKING ? WORKING : before === FREE ? SPARE : SHARED;
}

/**
 * Lays lightpaths on a network's fibres: one for each link, or two where lightpaths are one-way. A live connection's detour counts
 * as working. A fibre lists the `routes` that cross it, and a lightpath's `carrier` is the route with its traffic, if any has.
 */
export function light(network, messages, oneWay) {
  const directions = link => [link.ends, link.ends.toReversed()].map(([from, to]) => [link, `${from.name} → ${to.name}`]);
  const fibres = network.links.flatMap(link => oneWay ? directions(link) : [[link, link.name]])
    .map(([link, name], index) => ({ index, link, name, uses: new Uint8Array(), used: 0, highest: 0, routes: [] }));

  function lay(lightpath, { nodes, links: ids, wavelengths }, spare) {
    const route = { lightpath, spare, nodes, ids, wavelengths, km: 0, linkIndices: ids.map(id => network.linkById.get(id).index) };
    route.fibreIndices = !oneWay ? route.linkIndices
      : route.linkIndices.map((index, hop) => 2 * index + (network.links[index].ends[0].id === nodes[hop] ? 0 : 1));
    route.fibreIndices.forEach((index, hop) => {
      takeChannel(fibres[index], wavelengths[hop], spare);
      fibres[index].routes.push(route);
      route.km += fibres[index].link.km;
    });
    return route;
  }

  const lightpaths = messages.map(({ demand, working, backup, detour, state }, index) => {
    const ends = [working.nodes[0], working.nodes.at(-1)].map(id => network.nodeById.get(id));
    const lightpath = { index, id: demand, ends, allFibres: fibres, name: `${ends[0].name} ${oneWay ? '→' : '–'} ${ends[1].name}` };
    lightpath.working = lay(lightpath, working, false);
    lightpath.backup = backup && lay(lightpath, backup, true);
    lightpath.detour = detour && lay(lightpath, detour, false);
    lightpath.carrier = state === 'CONNECTION_STATE_DOWN' ? undefined : lightpath.detour ?? lightpath.working;
    return lightpath;
  });
  return { network, fibres, lightpaths, capacity: link => link.wavelengths };
}

/** The lightpaths that hold a channel, those that work on it first. */
export const holdersOf = (fibre, wavelength) => fibre.routes
  .filter(route => route.wavelengths[route.fibreIndices.indexOf(fibre.index)] === wavelength)
  .sort((a, b) => a.spare - b.spare).map(route => route.lightpath);

/** The other lightpaths that hold a channel of this route. */
export function rivalsOf({ lightpath, fibreIndices, wavelengths }) {
  const holders = fibreIndices.map(index => lightpath.allFibres[index])
    .flatMap((fibre, hop) => fibre.uses[wavelengths[hop]] === SPARE ? [] : holdersOf(fibre, wavelengths[hop]));
  return [...new Set(holders)].filter(other => other !== lightpath);
}
