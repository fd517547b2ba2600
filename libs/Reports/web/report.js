// The entry of the report: unpacks the data that the page holds, and shows it.
import { banner, button, download, html } from './dom.js';
import { planSubtitle } from './headline.js';
import { indexPlan } from './model.js';
import { createPlanView } from './plan-view.js';
import { themeButton } from './theme.js';

function unpack(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

/** Turns the numbers of ReportData.cs back into the plan's lightpaths. */
function expand(lightpaths, { network, demands }) {
  function route(source, [positions, wavelengths]) {
    const nodes = [source];
    const links = positions.map((position, hop) => {
      const link = network.links[position];
      nodes.push(link.source === nodes[hop] ? link.target : link.source);
      return link.id;
    });
    return { nodes, links, wavelengths: links.map((_, hop) => wavelengths[wavelengths.length > 1 ? hop : 0]) };
  }

  return lightpaths.map(([position, working, backup]) => {
    const { id, source } = demands[position];
    return { demand: id, working: route(source, working), backup: backup && route(source, backup) };
  });
}

try {
  const { plan, lightpaths, drawing, resilience } = await unpack(document.getElementById('data').textContent);
  plan.lightpaths ??= expand(lightpaths, plan.instance);
  const model = indexPlan(plan, resilience);
  document.body.append(html('main', {},
    html('header', { class: 'title' },
      html('div', {}, html('h1', {}, plan.instance.name ?? 'Network plan'), html('p', { class: 'lead' }, planSubtitle(model))),
      html('div', { class: 'controls' },
        button('Download the plan', () => download('plan.json', 'application/json', JSON.stringify(plan))), themeButton())),
    createPlanView(model, drawing),
    html('footer', {}, 'Made and verified by Waveplan. This page holds all its data and loads nothing. ',
      'Its chart is drawn by Apache ECharts, under the Apache License 2.0.')));
} catch (error) {
  document.body.append(html('main', {},
    banner('bad', `The report cannot be shown. The file is damaged, or the browser is too old: ${error.message}`)));
  throw error;
}
