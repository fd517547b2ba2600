// What stands beside a plan's map. `actions` has fail(elements) and show(demand, lightpath).
import { banner, button, html, tile } from './dom.js';
import { loadsOf } from './looks.js';
import { elementWords } from './model.js';
import { routeDetails, wavelengthsText } from './routes.js';
import { availabilityText, count, duration, listed, number, sentence } from './words.js';

const MOST_ROWS = 40;
const BUSIEST_SHOWN = 6;

const FATES = { switched: 'on backup', lost: 'lost', ended: 'ends here' };

const choice = (name, note, onclick, properties) => html('li', {}, button([html('span', {}, name), note], onclick, properties));

const choices = (items, row) => html('ul', { class: 'choices' }, items.slice(0, MOST_ROWS).map(row),
  items.length > MOST_ROWS && html('li', { class: 'hint' }, `and ${number(items.length - MOST_ROWS)} more`));

export function overviewPanel(model, actions) {
  const loads = loadsOf(model);
  const busiest = model.network.links.toSorted((a, b) => loads[b.index] - loads[a.index]).slice(0, BUSIEST_SHOWN);
  const splitting = (model.plan.splitBy ?? []).map(model.network.elementOf);
  return [
    html('p', { class: 'hint' }, 'Click a link or a node on the map to fail it. Hold Shift to add another failure.'),
    splitting.length > 0 && [
      html('h4', {}, 'Failures that split the IP network'),
      choices(splitting, element => choice(elementWords(element), '', () => actions.fail([element]))),
    ],
    html('h4', {}, 'Busiest links'),
    choices(busiest, link =>
      choice(link.name, html('small', {}, `${loads[link.index]} of ${model.capacity(link)}`), () => actions.fail([link]))),
  ];
}

function outageVerdict({ switched, lost, ended }) {
  if (lost.length > 0) return banner('bad', `${count(lost.length, 'lightpath is', 'lightpaths are')} lost.`);
  if (ended.length > 0) return banner('warn', `Only what ends at the failed node is down: ${count(ended.length, 'lightpath')}.`);
  return banner('good', switched.length > 0 ? 'Every lightpath that is hit switches to its backup.' : 'No working lightpath is hit.');
}

function ipVerdict({ cutOff }) {
  return cutOff.length === 0
    ? banner('good', 'The IP network holds together.')
    : banner('bad', `The IP network splits. Cut off: ${listed(cutOff.map(router => router.name), 6)}.`);
}

export function outagePanel(model, outage, actions) {
  const { failures, fates, switched, lost, ended } = outage;
  const hit = [...lost, ...switched, ...ended];
  const fate = lightpath => html('small', { class: `fate ${fates.get(lightpath)}` }, FATES[fates.get(lightpath)]);
  return [
    html('h3', {}, `Failed: ${failures.map(elementWords).join(', then ')}`),
    html('div', { role: 'status' }, model.task.map ? ipVerdict(outage) : [outageVerdict(outage), ipVerdict(outage)]),
    html('dl', { class: 'tiles small' },
      tile('Hit', number(hit.length)),
      model.task.protect ? tile('On backup', number(switched.length)) : tile('Still up', number(model.carriedCount - hit.length)),
      tile('Lost', number(lost.length)),
      ended.length > 0 && tile('End here', number(ended.length))),
    choices(hit, lightpath =>
      choice([lightpath.name, html('small', {}, ` ${lightpath.id}`)], fate(lightpath), () => actions.show(lightpath.demand, lightpath))),
  ];
}

function fateBanner(fate) {
  if (fate === 'switched') return banner('good', 'The working route is cut, and the backup carries the traffic.');
  return fate ? banner('bad', 'This lightpath is down.') : banner('good', 'The failure does not touch the working route.');
}

export function demandPanel(demand, lightpath, outage, actions) {
  const { availability, downtimeMinutes, lightpaths } = demand;
  return [
    html('h3', {}, demand.name, html('small', {}, ` ${demand.id}`)),
    lightpath && !lightpath.carrier && banner('bad', 'This connection is down.'),
    outage && lightpath?.carrier && fateBanner(outage.fates.get(lightpath)),
    demand.unserved.map(entry => banner('bad', `${count(entry.count, 'lightpath')} unserved. ${sentence(entry.detail ?? '')}`)),
    lightpath && routeDetails(lightpath),
    availability !== undefined && html('p', {}, `Available ${availabilityText(availability)}: down ${duration(downtimeMinutes)} a year.`),
    lightpaths.length > 1 && [
      html('h4', {}, `Its ${count(lightpaths.length, 'lightpath')}`),
      choices(lightpaths, (other, index) =>
        choice(`Lightpath ${index + 1}`, html('small', {}, `wavelength ${wavelengthsText(other.working)}`),
          () => actions.show(demand, other), { 'aria-current': other === lightpath && 'true' })),
    ],
  ];
}
