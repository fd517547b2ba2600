// Links by wavelengths. Only the cells in view are painted, so a million channels cost no more than a thousand.
import { button, html, setChildren } from './dom.js';
import { shortened } from './labels.js';
import { CHANNEL_USES, holdersOf } from './spectrum.js';
import { keepPainted, themeColours } from './theme.js';
import { count, frequency, number } from './words.js';

const ROW = 18;
const HEAD = 24;
const MOST_ROWS_IN_VIEW = 26;
const MOST_FREE_COLUMNS = 96;
const MOST_HOLDERS = 12;

const GUIDE = 'Each row is a link, and each column a wavelength. A large grid scrolls.';
const HINT = 'Click a channel, or use the arrow keys, to see who holds it.';
const USES = { working: 'Working', spare: 'Spare, for one backup', shared: 'Spare, shared by several', reserved: 'Reserved', free: 'Free' };

function useOf(model, fibre, wavelength) {
  if (fibre.uses[wavelength]) return CHANNEL_USES[fibre.uses[wavelength]];
  return fibre.link.reserved.includes(wavelength) ? 'reserved' : wavelength <= model.capacity(fibre.link) ? 'free' : undefined;
}

/** Each use has its own shape as well as its colour: solid, hollow, hollow with a dot, a bar. */
function paintCell(pen, colours, use, x, y, width) {
  const [w, h] = [width - 2, ROW - 3];
  const box = (colour, left, top, across, down) => {
    pen.fillStyle = colours[colour];
    pen.fillRect(x + left, y + top, across, down);
  };
  box(use === 'reserved' ? 'free' : use, 0, 0, w, h);
  if (use === 'reserved') box('reserved', 0, h / 2 - 2, w, 4);
  if (use === 'spare') box('paper', 2, 2, w - 4, h - 4);
  if (use === 'shared') box('paper', w / 2 - 1.5, h / 2 - 1.5, 3, 3);
}

function gridLegend(model) {
  const counts = CHANNEL_USES.map(() => 0);
  for (const { uses, highest } of model.fibres) for (let wavelength = 1; wavelength <= highest; wavelength++) counts[uses[wavelength]]++;
  const [, spare, shared, working] = counts;
  const totals = { working, spare, shared, reserved: model.fibres.reduce((sum, fibre) => sum + fibre.link.reserved.length, 0) };
  return Object.entries(USES).filter(([use]) => totals[use] !== 0).map(([use, meaning]) =>
    html('li', {}, html('i', { class: `cell ${use}` }), meaning, totals[use] && html('strong', {}, number(totals[use]))));
}

/** `show(model)` fills the grid. `onPick(lightpath)` hears when a reader follows a channel to its lightpath. */
export function createGrid(onPick) {
  const canvas = html('canvas', { onclick: event => moveTo(cellAt(event)) });
  const extent = html('div', {}, canvas);
  const frame = html('div', {
    class: 'grid', tabindex: 0, role: 'application', 'aria-label': 'Channels by link and wavelength. The arrow keys move between them.',
    onscroll: paint, onkeydown,
  }, extent);
  const [legend, caption] = [html('ul', { class: 'legend' }), html('p', { class: 'channel', role: 'status' })];
  let [model, columns, width, margin, cursor] = [undefined, 1, 0, 0, undefined];

  const cellAt = ({ offsetX, offsetY }) => ({
    row: Math.floor((offsetY + frame.scrollTop - HEAD) / ROW),
    wavelength: 1 + Math.floor((offsetX + frame.scrollLeft - margin) / width),
  });

  function measure() {
    frame.style.height = `${HEAD + ROW * Math.min(MOST_ROWS_IN_VIEW, model.fibres.length + 1)}px`;
    extent.style.height = `${HEAD + ROW * model.fibres.length}px`;
    const longest = model.fibres.reduce((most, fibre) => Math.max(most, fibre.name.length + fibre.link.id.length), 0);
    margin = Math.min(frame.clientWidth / 2, 290, 30 + 6.5 * longest);
    width = Math.max(8, Math.min(28, Math.floor((frame.clientWidth - margin) / columns)));
    extent.style.width = `${Math.max(frame.clientWidth, margin + width * columns)}px`;
    paint();
  }

  function paint() {
    const { clientWidth, clientHeight, scrollLeft, scrollTop } = frame;
    const colours = themeColours(...Object.keys(USES), 'paper', 'ink', 'soft');
    const height = Math.min(clientHeight, extent.clientHeight);
    Object.assign(canvas, { width: clientWidth * devicePixelRatio, height: height * devicePixelRatio });
    Object.assign(canvas.style, { width: `${clientWidth}px`, height: `${height}px` });
    const pen = Object.assign(canvas.getContext('2d'), { font: '12px system-ui, sans-serif', textBaseline: 'middle' });
    pen.scale(devicePixelRatio, devicePixelRatio);
    const [xOf, yOf] = [wavelength => margin + (wavelength - 1) * width - scrollLeft, row => HEAD + row * ROW - scrollTop];
    const span = (first, length, most) =>
      Array.from({ length: Math.min(most - first, Math.ceil(length) + 1) }, (_, index) => first + index);
    const rows = span(Math.max(0, Math.floor(scrollTop / ROW)), height / ROW, model.fibres.length);
    const wavelengths = span(1 + Math.floor(scrollLeft / width), (clientWidth - margin) / width, columns + 1);
    for (const row of rows) {
      for (const wavelength of wavelengths) {
        const use = useOf(model, model.fibres[row], wavelength);
        if (use) paintCell(pen, colours, use, xOf(wavelength), yOf(row) + 1, width);
      }
    }
    Object.assign(pen, { strokeStyle: colours.ink, lineWidth: 2 });
    if (cursor) pen.strokeRect(xOf(cursor.wavelength) - 1, yOf(cursor.row), width, ROW - 1);

    pen.clearRect(0, 0, margin - 2, height);
    Object.assign(pen, { textAlign: 'right', fillStyle: colours.ink });
    for (const row of rows) {
      const { name, link } = model.fibres[row];
      pen.fillText(`${name.length > 36 ? `${name.slice(0, 35)}…` : name} · ${shortened(link.id)}`, margin - 10, yOf(row) + ROW / 2,
        margin - 12);
    }
    pen.clearRect(0, 0, clientWidth, HEAD - 1);
    Object.assign(pen, { fillStyle: colours.soft }).fillText('Wavelength', margin - 10, HEAD / 2);
    pen.textAlign = 'center';
    for (const wavelength of wavelengths.filter(each => (width >= 22 || each === 1 || each % 5 === 0) && xOf(each) >= margin)) {
      pen.fillText(wavelength, xOf(wavelength) + width / 2 - 1, HEAD / 2);
    }
  }

  function moveTo({ row, wavelength }) {
    if (model.fibres.length === 0) return;
    cursor = { row: Math.max(0, Math.min(model.fibres.length - 1, row)), wavelength: Math.max(1, Math.min(columns, wavelength)) };
    frame.scrollTop = Math.min(cursor.row * ROW, Math.max(frame.scrollTop, HEAD + (cursor.row + 1) * ROW - frame.clientHeight));
    frame.scrollLeft = Math.min((cursor.wavelength - 1) * width,
      Math.max(frame.scrollLeft, margin + cursor.wavelength * width - frame.clientWidth));
    describe();
    paint();
  }

  function describe() {
    if (!cursor) return setChildren(caption, html('span', { class: 'hint' }, HINT));
    const [fibre, { wavelength }] = [model.fibres[cursor.row], cursor];
    const holders = holdersOf(fibre, wavelength);
    return setChildren(caption,
      `${fibre.name} (${fibre.link.id}), wavelength ${wavelength} (${frequency(wavelength)}): `,
      html('strong', {}, USES[useOf(model, fibre, wavelength)] ?? 'Not on this link'),
      holders.slice(0, MOST_HOLDERS).map(lightpath =>
        button(lightpath.id, () => onPick(lightpath), { class: 'link', title: lightpath.name })),
      holders.length > MOST_HOLDERS && ` and ${count(holders.length - MOST_HOLDERS, 'other')}`);
  }

  function onkeydown(event) {
    const [rows, wavelengths] = {
      ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1],
      PageUp: [-MOST_ROWS_IN_VIEW, 0], PageDown: [MOST_ROWS_IN_VIEW, 0], Home: [0, -columns], End: [0, columns],
    }[event.key] ?? [];
    if (rows === undefined) return;
    event.preventDefault();
    moveTo(cursor ? { row: cursor.row + rows, wavelength: cursor.wavelength + wavelengths } : { row: 0, wavelength: 1 });
  }

  function show(next) {
    model = next;
    columns = model.fibres.reduce((most, { link, highest }) =>
      Math.max(most, highest, Math.min(MOST_FREE_COLUMNS, model.capacity(link)), ...link.reserved), 1);
    setChildren(legend, gridLegend(model));
    describe();
    if (frame.clientWidth > 0) measure();
  }

  // Measuring sets the frame's height, so it is the legend's size that is watched.
  keepPainted(legend, measure);
  return { show, element: html('div', {}, html('p', { class: 'lead' }, GUIDE), legend, frame, caption) };
}
