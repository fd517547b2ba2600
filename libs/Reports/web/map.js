import { button, html, setChildren, svg } from './dom.js';
import { createLabelRoom, labelWidth, shortened } from './labels.js';
import { createViewport } from './viewport.js';

const PARALLEL_GAP = 22;
const BOLD_WIDTH = 1.12;
const MOST_BADGES = 12;
const MOST_STRETCH = 1.7;
const SHORTEST_BADGED_LINK = 44;

/** With more nodes than this in view, only some are named, and links are thinner. Zooming in brings the rest. */
const CROWD = 120;

function basisNote({ basis, positions = [] }) {
  const estimated = positions.filter(position => position.estimated).length;
  if (basis === 'DRAWING_BASIS_AUTOMATIC') return 'Laid out automatically: distances are not to scale.';
  return estimated > 0 && `Dotted nodes (${estimated}) have no coordinates and stand among their neighbours.`;
}

/** How far each link bows out from the straight line, so that parallel links stand apart. */
function bowsOf(links) {
  const bows = [];
  for (const bundle of Map.groupBy(links, link => link.ends.map(end => end.index).sort().join()).values()) {
    for (const [rank, link] of bundle.entries()) {
      bows[link.index] = (rank - (bundle.length - 1) / 2) * PARALLEL_GAP * (link.ends[0].index < link.ends[1].index ? 1 : -1);
    }
  }
  return bows;
}

function curveOf(from, to, bow) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const beside = share => ({
    x: (from.x + to.x) / 2 + share * (to.y - from.y) / length,
    y: (from.y + to.y) / 2 - share * (to.x - from.x) / length,
  });
  const text = ({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  return { from, to, length, middle: beside(bow / 2), path: `M${text(from)}${bow ? `Q${text(beside(bow))} ` : 'L'}${text(to)}` };
}

const at = ({ x, y }) => `translate(${x.toFixed(1)} ${y.toFixed(1)})`;

/** Setting a class has the browser work out styles again, even if it is the same. */
const restyle = (shape, style) => shape.getAttribute('class') === style || shape.setAttribute('class', style);

const cross = point =>
  svg('g', { class: 'cross', transform: at(point) }, svg('circle', { r: 10 }), svg('path', { d: 'M-4-4L4 4M-4 4L4-4' }));

/**
 * A map of an indexed network, drawn in screen pixels so that lines and names keep their size under zoom.
 * `paint(look)` colours it; see looks.js. `onPick(element, event)` hears of clicks on links and nodes.
 */
export function createMap(network, drawing, { onPick, describe }) {
  const positions = drawing.positions?.map(({ x = 0, y = 0, estimated }) => ({ x, y, estimated })) ?? [];
  const bows = bowsOf(network.links);
  const elementOf = new Map();
  const target = (element, tag, properties) => {
    const shape = svg(tag, properties, svg('title'));
    elementOf.set(shape, element);
    return shape;
  };
  const lines = svg('g', { class: 'lines' });
  const grips = network.links.map(link => target(link, 'path', { 'data-link': link.id }));
  const dots = network.nodes.map(node => target(node, 'circle', { 'data-node': node.id }));
  const names = network.nodes.map(node => svg('text', {}, shortened(node.name)));
  const nameWidths = names.map(name => labelWidth(name.textContent));
  const marks = svg('g', { class: 'marks' });
  const canvas = svg('svg', {
    class: 'map', tabindex: 0, role: 'application',
    'aria-label': 'Map of the network. Plus and minus zoom, the arrow keys pan, and 0 shows all.',
    onclick: event => elementOf.has(event.target) && !view.dragged && onPick(elementOf.get(event.target), event),
    onpointerover: ({ target: shape }) => elementOf.has(shape) && setChildren(shape.firstChild, describe(elementOf.get(shape))),
  }, lines, svg('g', { class: 'grips' }, grips), svg('g', { class: 'dots' }, dots),
  svg('g', { class: 'names' }, names), marks);
  const legend = html('ul', { class: 'legend' });
  const view = createViewport(canvas, positions, drawing.basis === 'DRAWING_BASIS_AUTOMATIC' ? MOST_STRETCH : 1, place);
  let [look, points, curves, radius, fontSize, crowded] = [undefined, [], [], 0, 0, false];

  const isInView = ({ x, y }) => x > 0 && y > 0 && x < view.width && y < view.height;

  function place() {
    points = positions.map(view.project);
    const inView = points.filter(isInView).length;
    [crowded, radius] = [inView > CROWD, inView > 3 * CROWD ? 2 : inView > CROWD / 4 ? 3.5 : 5];
    fontSize = inView > CROWD / 4 ? 11 : 13;
    canvas.style.setProperty('--line', radius / 5);
    canvas.style.fontSize = `${fontSize}px`;
    canvas.classList.toggle('crowded', crowded);
    curves = network.links.map(link => curveOf(points[link.ends[0].index], points[link.ends[1].index], bows[link.index]));
    for (const [index, { path }] of curves.entries()) grips[index].setAttribute('d', path);
    for (const [index, dot] of dots.entries()) {
      dot.setAttribute('transform', at(points[index]));
      dot.setAttribute('r', radius);
    }
    if (look) drawLook();
  }

  /** Links that look the same share one path, which the browser styles and paints far sooner than a thousand. */
  function drawLines() {
    const kinds = Map.groupBy(network.links, link => {
      const { style, weight } = look.links.get(link) ?? {};
      return style ? `${style} ${weight?.toFixed(1) ?? ''}` : '';
    });
    setChildren(lines, [...kinds.keys()].sort().map(kind => {
      const [style, weight = ''] = kind.split(' ');
      const line = svg('path', { class: style || 'dim', d: kinds.get(kind).map(link => curves[link.index].path).join('') });
      line.style.setProperty('--weight', weight);
      return line;
    }));
  }

  function drawLook() {
    drawLines();
    const room = createLabelRoom(view.width, view.height);
    const crossed = look.crossed.map(element => element.kind === 'node' ? points[element.index] : curves[element.index].middle);
    room.take(view.width, 0, 48, 120);
    if (!crowded) for (const { from, to, middle } of curves) for (const end of [from, to]) room.cross(end, middle);
    for (const { x, y } of crossed) room.take(x, y, 9);
    if (!crowded) for (const point of points) room.takeNode(point, radius);
    placeNames(room);
    setChildren(marks, badges(room), crossed.map(cross));
  }

  /** The nodes that the look picks out come first, then the best connected. */
  function placeNames(room) {
    const rank = node => (look.nodes.get(node) === 'on-route' ? 1e6 : look.nodes.has(node) ? 2e6 : 0) + node.down.length;
    for (const node of network.nodes.toSorted((a, b) => rank(b) - rank(a))) {
      const [point, name, style] = [points[node.index], names[node.index], look.nodes.get(node)];
      const wanted = isInView(point) && (!crowded || style || node.down.length > 2);
      const spot = wanted && room.place(point, { failed: 11, end: radius + 2 }[style] ?? radius,
        nameWidths[node.index] * fontSize * (style && style !== 'on-route' ? BOLD_WIDTH : 1), crowded ? 22 : 1);
      dots[node.index].toggleAttribute('data-named', Boolean(spot));
      restyle(name, spot ? style ?? '' : 'hidden');
      if (spot) name.setAttribute('transform', at(spot));
    }
  }

  /** Only the heaviest links get their number, since more would hide the map. */
  function badges(room) {
    const placed = [];
    for (const [link, { badge, style }] of [...look.links].filter(([, line]) => line.badge).sort(([, a], [, b]) => b.weight - a.weight)) {
      const [{ middle, length }, half] = [curves[link.index], 5 + 3.5 * badge.length];
      if (placed.length === MOST_BADGES || length < SHORTEST_BADGED_LINK || !room.isFree(middle.x, middle.y, half, 9)) continue;
      room.take(middle.x, middle.y, half, 9);
      placed.push(svg('g', { class: `badge ${style}`, transform: at(middle) },
        svg('rect', { x: -half, y: -9, width: 2 * half, height: 18, rx: 9 }), svg('text', {}, badge)));
    }
    return placed;
  }

  function paint(next) {
    look = next;
    for (const node of network.nodes) {
      restyle(dots[node.index], look.nodes.get(node) ?? (positions[node.index].estimated ? 'estimated' : 'plain'));
    }
    setChildren(legend, look.legend.map(([style, text]) => html('li', {}, style && html('i', { class: `key ${style}` }), text)));
    if (points.length > 0) drawLook();
  }

  /** Zooms out if one of the nodes is out of sight. */
  function reveal(nodes) {
    if (!nodes.every(node => isInView(points[node.index]))) view.reset();
  }

  const zoom = html('div', { class: 'zoom' },
    button('+', () => view.zoomBy(1.5), { 'aria-label': 'Zoom in', title: 'Zoom in (or Ctrl and the wheel)' }),
    button('−', () => view.zoomBy(1 / 1.5), { 'aria-label': 'Zoom out', title: 'Zoom out' }),
    button('⤢', view.reset, { 'aria-label': 'Show the whole network', title: 'Show the whole network' }));
  const tall = positions.length > CROWD / 4 && positions.some(({ y }) => y > 700);
  const note = [basisNote(drawing), positions.length > CROWD && 'Zoom in for more names.'].filter(Boolean).join(' ');
  const caption = html('figcaption', {}, legend, html('small', {}, note));
  return { paint, reveal, element: html('figure', { class: tall ? 'atlas tall' : 'atlas' }, canvas, zoom, caption) };
}
