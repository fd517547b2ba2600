// Plays failures against a plan, one after another, by the rules of PairLosses.cs: a backup in use keeps its channels.

/** Sorts the lightpaths that the failures hit into those `switched` to a backup, `lost`, and `ended` at a failed node. */
export function playFailures(model, failures) {
  const down = new Uint8Array(model.network.links.length);
  const taken = new Set();
  const fates = new Map();
  const isCut = route => route.links.some(link => down[link.index]);

  function fateAfter(failure, lightpath, fate) {
    if (lightpath.ends.includes(failure)) return 'ended';
    if (fate) return fate === 'switched' && isCut(lightpath.backup) ? 'lost' : fate;
    if (!isCut(lightpath.working)) return undefined;
    if (!lightpath.backup || isCut(lightpath.backup) || lightpath.backup.channels.some(channel => taken.has(channel))) return 'lost';
    for (const channel of lightpath.backup.channels) taken.add(channel);
    return 'switched';
  }

  for (const failure of failures) {
    for (const link of failure.down) down[link.index] = 1;
    for (const lightpath of model.lightpaths) {
      const fate = fateAfter(failure, lightpath, fates.get(lightpath));
      if (fate) fates.set(lightpath, fate);
    }
  }

  const outage = { failures, fates, switched: [], lost: [], ended: [] };
  for (const [lightpath, fate] of fates) outage[fate].push(lightpath);
  return { ...outage, cutOff: routersCutOff(model, failures, fates) };
}

/** Gives each node the root of its part of the network that the lightpaths form. */
function partsOf(nodes, lightpaths) {
  const parent = nodes.map(node => node.index);
  const root = node => {
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (const { ends } of lightpaths) parent[root(ends[0].index)] = root(ends[1].index);
  return nodes.map(node => root(node.index));
}

/** The surviving routers outside the largest part of their IP network. A mapping has one such network; other plans may have several. */
function routersCutOff(model, failures, fates) {
  const { nodes } = model.network;
  const before = partsOf(nodes, model.lightpaths);
  const after = partsOf(nodes, model.lightpaths.filter(lightpath => (fates.get(lightpath) ?? 'switched') === 'switched'));
  const routers = [...new Set(model.demands.flatMap(demand => demand.ends))].filter(router => !failures.includes(router));
  return [...Map.groupBy(routers, router => model.task.map ? 0 : before[router.index]).values()].flatMap(ipNetwork =>
    [...Map.groupBy(ipNetwork, router => after[router.index]).values()].sort((a, b) => b.length - a.length).slice(1).flat());
}
