import { button, html, setChildren } from './dom.js';
import { matcher } from './picker.js';
import { number } from './words.js';

/**
 * A table that shows one page of its rows. A column has a `title` and a `cell(row)`; it may be `numeric`, and may have a `sortBy(row)`.
 * With `search` ({ label, text(row) }) it gets a search field.
 */
export function createTable({ columns, rows = [], pageSize = 10, search, empty = 'Nothing matches.' }) {
  const body = html('tbody');
  const range = html('span', { role: 'status' });
  const [back, forth] = [['Previous', -1], ['Next', 1]].map(([label, pages]) => button(label, () => turnTo(page + pages)));
  const pager = html('div', { class: 'pager' }, range, back, forth);
  const field = search &&
    html('input', { type: 'search', 'aria-label': search.label, placeholder: search.label, oninput: () => refresh(0) });
  const heads = columns.map(column => html('th', { scope: 'col', class: column.numeric && 'numeric' },
    column.sortBy ? button(column.title, () => sortOn(column)) : column.title));
  const texts = new WeakMap();
  let [shown, page, order] = [rows, 0, undefined];

  function sortOn(column) {
    order = { column, sign: order?.column === column ? -order.sign : 1 };
    for (const head of heads) head.removeAttribute('aria-sort');
    heads[columns.indexOf(column)].setAttribute('aria-sort', order.sign > 0 ? 'ascending' : 'descending');
    refresh(0);
  }

  function refresh(toPage) {
    const matches = matcher(field?.value ?? '');
    shown = field?.value ? rows.filter(row => matches(texts.get(row) ?? texts.set(row, search.text(row).toLowerCase()).get(row))) : rows;
    if (order) shown = shown.toSorted((a, b) => order.sign * (order.column.sortBy(a) - order.column.sortBy(b)));
    turnTo(toPage);
  }

  function turnTo(wanted) {
    const last = Math.max(0, Math.ceil(shown.length / pageSize) - 1);
    page = Math.max(0, Math.min(last, wanted));
    const onPage = shown.slice(page * pageSize, (page + 1) * pageSize);
    setChildren(body, onPage.map(row =>
      html('tr', {}, columns.map(column => html('td', { class: column.numeric && 'numeric' }, column.cell(row))))),
      onPage.length === 0 && html('tr', {}, html('td', { colspan: columns.length, class: 'hint' }, empty)));
    const before = page * pageSize;
    range.textContent = `${number(before + Math.min(1, onPage.length))}–${number(before + onPage.length)} of ${number(shown.length)}`;
    back.setAttribute('aria-disabled', String(page === 0));
    forth.setAttribute('aria-disabled', String(page === last));
    pager.hidden = rows.length <= pageSize;
  }

  /** The keyboard's place is kept, in case the row that has it is still there. */
  function setRows(next) {
    const focused = body.contains(document.activeElement) && document.activeElement.getAttribute('aria-label');
    rows = next;
    refresh(page);
    const successor = [...body.querySelectorAll('button')].find(other => other.getAttribute('aria-label') === focused);
    if (focused) successor?.focus({ preventScroll: true });
  }

  turnTo(0);
  const table = html('div', { class: 'scroll' }, html('table', {}, html('thead', {}, html('tr', {}, heads)), body));
  return { setRows, element: html('div', { class: 'table' }, field, table, pager) };
}
