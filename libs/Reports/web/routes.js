import { html } from './dom.js';
import { rivalsOf } from './spectrum.js';
import { count, frequency, listed, number } from './words.js';

/** The wavelengths along a route, with each change. */
export const wavelengthsText = route =>
  route.wavelengths.filter((wavelength, hop) => wavelength !== route.wavelengths[hop - 1]).join(' → ');

export const routesOf = ({ working, backup, detour }) => [
  { style: 'working', title: 'Working route', route: working },
  { style: 'backup', title: 'Backup route', route: backup },
  { style: 'takeover', title: 'Detour in use', route: detour },
].filter(({ route }) => route);

/** A lightpath's routes in full. */
export function routeDetails(lightpath) {
  const rivals = lightpath.backup ? rivalsOf(lightpath.backup) : [];
  const sharing = rivals.length > 0 && `It shares channels with the backups of ${listed([...new Set(rivals.map(rival => rival.id))], 6)}.`;
  return routesOf(lightpath).map(entry => routeBlock(entry, entry.style === 'backup' && sharing));
}

function routeBlock({ style, title, route }, note) {
  const wavelength = new Set(route.wavelengths).size > 1
    ? `wavelengths ${wavelengthsText(route)}`
    : `wavelength ${route.wavelengths[0]} (${frequency(route.wavelengths[0])})`;
  return html('div', { class: 'route' },
    html('h4', {}, html('i', { class: `key ${style}` }), title),
    html('p', {}, route.nodes.join(' › ')),
    html('small', {},
      [count(route.ids.length, 'link'), route.km >= 0 && `${number(route.km)} km`, wavelength].filter(Boolean).join(' · ')),
    note && html('small', {}, note));
}
