import { button, html, setChildren } from './dom.js';
import { describeElement, loadLook, outageLook, routeLook, withFailures } from './looks.js';
import { createMap } from './map.js';
import { nodesOf } from './model.js';
import { playFailures } from './outage.js';
import { demandPanel, outagePanel, overviewPanel } from './panels.js';
import { createPicker } from './picker.js';

/** A plan's map and the panel beside it, on which a reader fails elements and follows demands. */
export function createExplorer(model, drawing) {
  const { network } = model;
  let [outage, shown] = [undefined, undefined];
  const failures = () => outage?.failures ?? [];

  function fail(elements) {
    [outage, shown] = [elements.length > 0 ? playFailures(model, elements) : undefined, undefined];
    render();
  }

  function show(demand, lightpath = demand.lightpaths[0]) {
    shown = { demand, lightpath };
    map.reveal(demand.ends);
    render();
  }

  function toggle(element, add) {
    const others = failures().filter(failure => failure !== element);
    fail(others.length < failures().length ? others : [...add ? others : [], element]);
  }

  /** Leaves a demand for the failure under it, and a failure for the whole plan. */
  const back = () => fail(shown ? failures() : []);

  function failInSight(elements) {
    fail(elements);
    map.reveal(elements.flatMap(nodesOf));
  }

  const actions = { fail: failInSight, show };
  const map = createMap(network, drawing, {
    onPick: (element, event) => toggle(element, event.shiftKey || keep.checked),
    describe: element => describeElement(model, element),
  });
  const keep = html('input', { type: 'checkbox' });
  const controls = html('div', { class: 'controls' });
  const details = html('div', { class: 'details', tabindex: -1 });
  const element = html('section', { class: 'explorer', 'aria-label': 'Map', onkeydown: event => event.key === 'Escape' && back() },
    map.element,
    html('aside', {},
      createPicker('Fail a link, risk group or node', 'Search by name', [...network.links, ...network.groups, ...network.nodes],
        picked => failInSight([...new Set([...keep.checked ? failures() : [], picked])])),
      createPicker('Show a demand', 'Search by its ends or id', model.demands, show), controls, details));

  function render() {
    const hadFocus = controls.contains(document.activeElement) || details.contains(document.activeElement);
    const look = shown ? routeLook(network, shown.demand.ends, shown.lightpath) : outage ? outageLook(network, outage) : loadLook(model);
    map.paint(withFailures(look, [...model.down, ...failures()]));
    setChildren(controls,
      (shown || outage) && button(!shown ? 'Repair all' : outage ? 'Back to the failure' : 'Back to the whole plan', back),
      outage && !shown && html('label', {}, keep, 'Add more failures'));
    setChildren(details, shown ? demandPanel(shown.demand, shown.lightpath, outage, actions)
      : outage ? outagePanel(model, outage, actions) : overviewPanel(model, actions));
    if (hadFocus) details.focus({ preventScroll: true });
  }

  /** An action for the rest of the page, which also brings the map into view. */
  const revealing = action => (...values) => {
    action(...values);
    element.scrollIntoView({ block: 'nearest' });
    details.focus({ preventScroll: true });
  };

  render();
  return { element, actions: { fail: revealing(failInSight), show: revealing(show) } };
}
