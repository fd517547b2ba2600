import { html } from './dom.js';
import { createExplorer } from './explorer.js';
import { createHeadline } from './headline.js';
import { availabilitySection, channelSection, lightpathSection, pairSection, searchSection, unservedSection } from './sections.js';

/** All that is shown of an indexed plan, the same in the report and in the console. */
export function createPlanView(model, drawing) {
  const { element, actions } = createExplorer(model, drawing);
  return html('div', { class: 'stack plan' },
    createHeadline(model),
    element,
    unservedSection(model, actions),
    html('div', { class: 'columns' }, pairSection(model, actions), availabilitySection(model, actions)),
    channelSection(model, actions),
    searchSection(model),
    lightpathSection(model, actions));
}
