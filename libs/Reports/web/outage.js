// Plays failures against a plan, one after another, by the rules of PairLosses.cs: a backup in use keeps its channels.

/** Sorts the lightpaths that the failures hit into those `switched` to a backup, `lost`, and `ended` at a failed node. */
export function playFailures(model, failures) {
  const down = new Uint8Array(model.network.links.length);
  const width = 1 + model.fibres.reduce((most, fibre) => Math.max(most, fibre.highest), 0);
  const taken = new Uint8Array(model.fibres.length * width);
  const fates = new Map();

  // A failure may hit thousands of long routes, and these loops run before the browser has optimised them. So they are plain.
  function isCut({ linkIndices }) {
    for (let hop = 0; hop < linkIndices.length; hop++) if (down[linkIndices[hop]]) return true;
    return false;
  }

  function tryBackup(backup) {
    const { fibreIndices, wavelengths } = backup;
    if (isCut(backup)) return false;
    for (let hop = 0; hop < fibreIndices.length; hop++) if (taken[fibreIndices[hop] * width + wavelengths[hop]]) return false;
    for (let hop = 0; hop < fibreIndices.length; hop++) taken[fibreIndices[hop] * width + wavelengths[hop]] = 1;
    return true;
  }

  function fateAfter(failure, lightpath, fate) {
    if (lightpath.ends.includes(failure)) return 'ended';
    if (fate) return fate === 'switched' && isCut(lightpath.backup) ? 'lost' : fate;
    if (!isCut(lightpath.carrier)) return undefined;
    return lightpath.backup && tryBackup(lightpath.backup) ? 'switched' : 'lost';
  }

  for (const failure of failures) {
    for (const link of failure.down) down[link.index] = 1;
    for (const lightpath of lightpathsOn(model, down)) {
      const fate = fateAfter(failure, lightpath, fates.get(lightpath));
      if (fate) fates.set(lightpath, fate);
    }
  }

  const outage = { failures, fates, switched: [], lost: [], ended: [] };
  for (const [lightpath, fate] of fates) outage[fate].push(lightpath);
  return { ...outage, cutOff: routersCutOff(model, failures, new Set([...outage.lost, ...outage.ended])) };
}

/** The carried lightpaths with a route over a link that is down, in the plan's order. */
function lightpathsOn({ fibres, lightpaths }, down) {
  const touched = new Uint8Array(lightpaths.length);
  for (const { link, routes } of fibres) if (down[link.index]) for (const route of routes) touched[route.lightpath.index] = 1;
  return lightpaths.filter(({ carrier }, index) => carrier && touched[index]);
}

/** Gives each node the root of its part of the network that the lightpaths form. */
function partsOf(nodes, lightpaths) {
  const parent = nodes.map(node => node.index);
  const root = node => {
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (const { ends, carrier } of lightpaths) if (carrier) parent[root(ends[0].index)] = root(ends[1].index);
  return nodes.map(node => root(node.index));
}

/** The surviving routers outside the largest part of their IP network. A mapping has one such network; other plans may have several. */
function routersCutOff(model, failures, dark) {
  const { nodes } = model.network;
  const before = model.intactParts ??= partsOf(nodes, model.lightpaths);
  const after = dark.size === 0 ? before : partsOf(nodes, model.lightpaths.filter(lightpath => !dark.has(lightpath)));
  const routers = model.routers.filter(router => !failures.includes(router));
  return [...Map.groupBy(routers, router => model.task.map ? 0 : before[router.index]).values()].flatMap(ipNetwork =>
    [...Map.groupBy(ipNetwork, router => after[router.index]).values()].sort((a, b) => b.length - a.length).slice(1).flat());
}
