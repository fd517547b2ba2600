// The indexed forms of the API's messages. Their JSON leaves out empty lists and zeros, which are filled in here.
import { light } from './spectrum.js';
import { between, maximises } from './words.js';

const byId = items => new Map(items.map(item => [item.id, item]));

/** Nodes, links and risk groups each have a kind, a name, and the links that their failure takes down. */
export function indexNetwork(network) {
  const nodes = (network.nodes ?? []).map((node, index) => ({ kind: 'node', index, id: node.id, name: node.id, down: [] }));
  const nodeById = byId(nodes);
  const links = (network.links ?? []).map((message, index) => {
    const link = {
      kind: 'link', index, id: message.id, name: between(message), km: message.lengthKm, reserved: message.reserved ?? [],
      ends: [nodeById.get(message.source), nodeById.get(message.target)],
      wavelengths: message.wavelengths ?? network.wavelengths ?? 96, hasOwnWavelengths: message.wavelengths !== undefined,
    };
    link.down = [link];
    for (const end of link.ends) end.down.push(link);
    return link;
  });
  const linkById = byId(links);
  const groups = (network.riskGroups ?? []).map(({ id, links: ids = [] }) => (
    { kind: 'risk group', id, name: id, down: ids.map(link => linkById.get(link)) }));
  const groupById = byId(groups);
  return {
    nodes, links, groups, nodeById, linkById,
    elementOf: failure => linkById.get(failure.link) ?? groupById.get(failure.riskGroup) ?? nodeById.get(failure.node),
  };
}

export const nodesOf = element => element.kind === 'node' ? [element] : element.down.flatMap(link => link.ends);

export const elementWords = element => element.kind === 'link' ? `${element.name} (${element.id})` : `${element.kind} ${element.name}`;

export function indexPlan(plan, resilience) {
  const { instance, task } = plan;
  const network = indexNetwork(instance.network);
  const model = light(network, plan.lightpaths ?? [], Boolean(instance.oneWay) && !task.map);
  const demands = (instance.demands ?? []).map(demand => ({
    id: demand.id, name: between(demand), ends: [demand.source, demand.target].map(id => network.nodeById.get(id)),
    lightpaths: [], unserved: [],
  }));
  const demandById = byId(demands);
  for (const lightpath of model.lightpaths) {
    lightpath.demand = demandById.get(lightpath.id);
    lightpath.demand.lightpaths.push(lightpath);
  }
  for (const entry of plan.unserved ?? []) demandById.get(entry.demand).unserved.push(entry);
  for (const { demand, availability, downtimeMinutes } of resilience.availability ?? []) {
    Object.assign(demandById.get(demand), { availability, downtimeMinutes });
  }

  // The task that finds the fewest wavelengths is not held to the network's number.
  if (task.assign && !maximises(task)) model.capacity = link => link.hasOwnWavelengths ? link.wavelengths : plan.objective ?? 1;
  return {
    ...model, plan, task, resilience, demands, demandById,
    down: (plan.live?.failures ?? []).map(network.elementOf),
    routers: [...new Set(demands.flatMap(demand => demand.ends))],
    carriedCount: model.lightpaths.filter(lightpath => lightpath.carrier).length,
    unservedCount: (plan.unserved ?? []).reduce((sum, entry) => sum + entry.count, 0),
    byAvailability: demands.filter(demand => demand.availability !== undefined).sort((a, b) => a.availability - b.availability),
  };
}
