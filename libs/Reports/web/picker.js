import { html, setChildren } from './dom.js';

const MOST_OFFERED = 50;
let pickerCount = 0;

/** A test of whether a text, which is in lower case, holds every word of the query. */
export function matcher(query) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return text => words.every(word => text.includes(word));
}

/** A combo box over items that have a `name` and an `id`, and may have a `kind`. It stays quick with many thousands. */
export function createPicker(label, placeholder, items, onPick) {
  const id = `picker-${++pickerCount}`;
  const detail = item => [item.kind, item.id !== item.name && item.id].filter(Boolean).join(' ');
  const list = html('ul', {
    id: `${id}-list`, role: 'listbox', 'aria-label': 'Matches', hidden: true, onmousedown: event => event.preventDefault(),
  });
  const input = html('input', {
    id, placeholder, type: 'text', role: 'combobox', autocomplete: 'off', 'aria-controls': list.id, 'aria-expanded': 'false',
    oninput: offer, onclick: offer, onblur: () => show(false), onkeydown,
  });
  let [texts, offered, active] = [undefined, [], 0];

  function show(open) {
    list.hidden = !open;
    input.setAttribute('aria-expanded', String(open));
  }

  function offer() {
    texts ??= items.map(item => `${item.name} ${detail(item)}`.toLowerCase());
    const [query, matches] = [input.value.trim().toLowerCase(), matcher(input.value)];
    const found = items.filter((_, index) => matches(texts[index]));
    offered = [...new Set([...found.filter(item => item.id.toLowerCase() === query), ...found.slice(0, MOST_OFFERED)])];
    setChildren(list, offered.map((item, index) =>
      html('li', { id: `${id}-${index}`, role: 'option', onclick: () => pick(item) },
        html('span', {}, item.name), html('small', {}, detail(item)))),
    found.length === 0 && html('li', { class: 'hint' }, `Nothing matches “${input.value}”.`),
    found.length > offered.length && html('li', { class: 'hint' }, 'Type more to see the rest.'));
    show(true);
    activate(0);
  }

  function activate(index) {
    list.children[active]?.removeAttribute('aria-selected');
    active = Math.max(0, Math.min(offered.length - 1, index));
    list.children[active].setAttribute('aria-selected', 'true');
    list.children[active].scrollIntoView({ block: 'nearest' });
    input.setAttribute('aria-activedescendant', `${id}-${active}`);
  }

  function pick(item) {
    input.value = '';
    show(false);
    onPick(item);
  }

  function onkeydown(event) {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (move && list.hidden) offer();
    else if (move) activate(active + move);
    else if (event.key === 'Enter' && !list.hidden && offered[active]) pick(offered[active]);
    else if (event.key === 'Escape' && !list.hidden) show(false);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return html('div', { class: 'picker' }, html('label', { for: id }, label), input, list);
}
