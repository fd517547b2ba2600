// Elements are built from nodes and text, never from markup, so no name can become code.

function fill(element, properties, children) {
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : value);
  }
  return setChildren(element, children);
}

/** Replaces an element's children. Lists are flattened, and what is false or absent is left out. */
export function setChildren(element, ...children) {
  const fragment = document.createDocumentFragment();
  for (const child of children.flat(Infinity)) if (child || child === 0) fragment.append(child);
  element.replaceChildren(fragment);
  return element;
}

export const html = (tag, properties = {}, ...children) => fill(document.createElement(tag), properties, children);

export const svg = (tag, properties = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), properties, children);

export const button = (label, onclick, properties = {}) => html('button', { type: 'button', onclick, ...properties }, label);

export const card = (title, lead, ...children) =>
  html('section', { class: 'card', 'aria-label': title }, html('h2', {}, title), lead && html('p', { class: 'lead' }, lead), children);

/** A message whose tone is good, warn or bad. A sign repeats what the colour says. */
export const banner = (tone, ...children) =>
  html('p', { class: `banner ${tone}` }, html('span', { 'aria-hidden': 'true' }, { good: '✓', warn: '!', bad: '✕' }[tone]),
    html('span', {}, children));

export const tile = (label, value, note) =>
  html('div', { class: 'tile' }, html('dt', {}, label), html('dd', {}, html('strong', {}, value), html('small', {}, note)));

export function download(name, type, content) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
