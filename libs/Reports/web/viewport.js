const MOST_ZOOM = 200;
const DRAG_PIXELS = 4;
const KEY_PIXELS = 60;

/**
 * Fits points into an element, and lets pointer and keyboard zoom and pan. `changed` is called when they must be drawn again.
 * One axis may be stretched against the other by up to `mostStretch`, to fill the element.
 */
export function createViewport(element, points, mostStretch, changed) {
  const [right, bottom] = ['x', 'y'].map(axis => points.reduce((most, point) => Math.max(most, point[axis]), 0));
  const view = { width: 0, height: 0, zoom: 1, x: right / 2, y: bottom / 2, dragged: false };
  const fit = { x: 1, y: 1 };
  const clamp = (value, least, most) => Math.min(most, Math.max(least, value));

  let frame = 0;
  function pan(dx, dy) {
    view.x = clamp(view.x + dx / fit.x / view.zoom, 0, right);
    view.y = clamp(view.y + dy / fit.y / view.zoom, 0, bottom);
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(changed);
  }

  view.project = ({ x, y }) => (
    { x: view.width / 2 + (x - view.x) * fit.x * view.zoom, y: view.height / 2 + (y - view.y) * fit.y * view.zoom });

  /** The point that lies (dx, dy) from the centre stays where it is. */
  view.zoomBy = (factor, dx = 0, dy = 0) => {
    const before = view.zoom;
    view.zoom = clamp(before * factor, 1, MOST_ZOOM);
    pan(dx * (view.zoom / before - 1), dy * (view.zoom / before - 1));
  };

  view.reset = () => {
    Object.assign(view, { zoom: 1, x: right / 2, y: bottom / 2 });
    pan(0, 0);
  };

  const keys = {
    '+': () => view.zoomBy(1.5), '=': () => view.zoomBy(1.5), '-': () => view.zoomBy(1 / 1.5), 0: view.reset,
    ArrowLeft: () => pan(-KEY_PIXELS, 0), ArrowRight: () => pan(KEY_PIXELS, 0),
    ArrowUp: () => pan(0, -KEY_PIXELS), ArrowDown: () => pan(0, KEY_PIXELS),
  };
  element.addEventListener('keydown', event => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });

  // A plain wheel scrolls the page, as a reader expects. A pinch on a touchpad arrives as Ctrl and the wheel.
  element.addEventListener('wheel', event => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const box = element.getBoundingClientRect();
    view.zoomBy(1.01 ** -clamp(event.deltaY, -30, 30), event.clientX - box.x - box.width / 2, event.clientY - box.y - box.height / 2);
  }, { passive: false });

  let grip;
  element.addEventListener('pointerdown', event => {
    grip = event;
    view.dragged = false;
  });
  element.addEventListener('pointermove', event => {
    if (!grip || event.buttons !== 1) return;
    const [dx, dy] = [grip.clientX - event.clientX, grip.clientY - event.clientY];
    if (!view.dragged && Math.hypot(dx, dy) < DRAG_PIXELS) return;
    element.setPointerCapture(event.pointerId);
    [view.dragged, grip] = [true, event];
    pan(dx, dy);
  });
  element.addEventListener('pointerup', () => { grip = undefined; });

  new ResizeObserver(([{ contentRect: { width, height } }]) => {
    Object.assign(view, { width, height });
    if (width === 0) return;
    const [across, down] = [(width - Math.min(170, width / 5)) / (right || 1), (height - 60) / (bottom || 1)];
    Object.assign(fit, { x: Math.min(across, down * mostStretch), y: Math.min(down, across * mostStretch) });
    changed();
  }).observe(element);
  return view;
}
