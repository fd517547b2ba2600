import { banner, html, tile } from './dom.js';
import { availabilityText, count, duration, gapOf, maximises, number, objectiveUnit, percent, sentence, taskWords } from './words.js';

export const objectiveName = task => !task.assign ? 'Cost' : maximises(task) ? 'Served' : 'Wavelengths';

export const planSubtitle = ({ task, network, demands }) => [
  taskWords(task), count(network.nodes.length, 'node'), count(network.links.length, 'link'),
  network.groups.length > 0 && count(network.groups.length, 'risk group'), count(demands.length, task.map ? 'IP link' : 'demand'),
].filter(Boolean).join(' · ');

/** The objective, its bound and the gap between them, of a plan or of a job that is still running. */
export function standingTiles(task, objective, bound, absent = 'none') {
  const gap = objective === undefined || bound === undefined ? undefined : gapOf(objective, bound);
  return [
    tile(objectiveName(task), objective === undefined ? absent : number(objective, 1), objectiveUnit(task)),
    tile('Bound', bound === undefined ? absent : number(bound, 1),
      bound === undefined ? 'nothing is proven' : `no plan can ${maximises(task) ? 'serve more' : 'need less'}`),
    tile('Gap', gap === undefined ? absent : percent(gap),
      gap === undefined ? 'it needs a bound' : gap === 0 ? 'proven optimal' : 'from the optimum, at most'),
  ];
}

/** A live domain's connections each have their own state, so only those with a ready backup are promised anything. */
function liveVerdict(lightpaths, anyOne) {
  const down = lightpaths.filter(lightpath => !lightpath.carrier).length;
  const bare = lightpaths.filter(lightpath => lightpath.carrier && !lightpath.backup).length;
  const safe = lightpaths.length - down - bare;
  return banner(down > 0 ? 'bad' : bare > 0 ? 'warn' : 'good',
    lightpaths.length === 0 && 'The domain has no connections.',
    down > 0 && `${count(down, 'connection is', 'connections are')} down. `,
    bare > 0 && `${count(bare, 'connection has', 'connections have')} no backup. `,
    safe > 0 && `${count(safe, 'connection survives', 'connections survive')} the failure of ${anyOne}.`);
}

function convertersText({ converters, converterTrials = [] }, task) {
  const placed = converters.map((node, index) => {
    const trial = converterTrials.find(each => each.round === index + 1 && each.node === node);
    return trial ? `${node} (a gain of ${count(trial.gain ?? 0, maximises(task) ? 'lightpath' : 'wavelength')})` : node;
  });
  return `Converters placed at ${placed.join(', ')}.`;
}

function planVerdict({ plan, task, network, lightpaths, unservedCount }) {
  const kinds = ['link', network.groups.length > 0 && 'risk group', (task.map ?? task.protect)?.nodeFailures && 'node'].filter(Boolean);
  const anyOne = `any one ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(kinds)}`;
  if (plan.live) return liveVerdict(lightpaths, anyOne);
  const proof = plan.status === 'STATUS_INFEASIBLE'
    ? 'It is proven that no plan does all that is asked.' : 'A complete plan is not ruled out.';
  const leftOut = unservedCount > 0 ? `${count(unservedCount, 'lightpath is', 'lightpaths are')} unserved. ` : '';
  const splits = plan.splitBy && count(plan.splitBy.length, 'single failure splits', 'single failures split');
  if (splits) return banner('bad', `${splits} the IP network. ${leftOut}${proof}`);
  if (maximises(task) && leftOut) return banner('warn', `${leftOut}The rest have a route and a wavelength, and no backup.`);
  if (leftOut) return banner('bad', leftOut, task.protect && lightpaths.length > 0 && `The rest survive the failure of ${anyOne}. `, proof);
  if (task.map) return banner('good', `The IP network stays connected through the failure of ${anyOne}.`);
  return banner('good', task.protect
    ? `Every demand is served, and survives the failure of ${anyOne}${kinds.includes('node') ? ' on its way' : ''}.`
    : 'Every demand has a route and a wavelength. This plan has no backups.');
}

export function createHeadline(model) {
  const { plan, task, lightpaths, carriedCount, unservedCount, byAvailability: [worst] } = model;
  const known = model.byAvailability.length;
  const scope = known < model.resilience.availability?.length ? `; known for only ${count(known, 'demand')}` : '';
  const partial = unservedCount > 0 && !maximises(task);
  return html('section', { class: 'headline', 'aria-label': 'Result' },
    planVerdict(model),
    html('dl', { class: 'tiles' },
      standingTiles(task, plan.objective ?? 0, plan.bound),
      tile('Lightpaths', number(carriedCount), `${plan.live ? 'carried' : 'served'}, of ${number(lightpaths.length + unservedCount)}`),
      worst && tile('Lowest availability', availabilityText(worst.availability),
        `down ${duration(worst.downtimeMinutes)} a year${scope}`)),
    partial && plan.bound !== undefined && html('p', { class: 'hint' }, 'The bound and the gap hold for the lightpaths that are served.'),
    plan.converters && html('p', { class: 'hint' }, convertersText(plan, task)),
    plan.notes?.map(note => html('p', { class: 'hint' }, sentence(note))));
}
