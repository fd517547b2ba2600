// Finds room for names on a map. The screen is cut into small cells, each free, crossed by a link, near a node or a name, or taken.
const CELL = 2;
const CROSSED = 1;
const NEAR = 2;
const TAKEN = 3;
const LINE_HEIGHT = 13;
const LONGEST_LABEL = 28;

/** Where a label may stand against its node, the best first. */
const SIDES = [[0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, -1], [1, 1], [-1, 1]];

const ruler = Object.assign(document.createElement('canvas').getContext('2d'), { font: '12px system-ui, sans-serif' });

export const shortened = name => name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name;

/** In multiples of the font's size. */
export const labelWidth = text => ruler.measureText(text).width / 12;

export function createLabelRoom(width, height) {
  const columns = Math.ceil(width / CELL) + 1;
  const cells = new Uint8Array(columns * (Math.ceil(height / CELL) + 1));
  const inside = (x, y) => x >= 0 && y >= 0 && x <= width && y <= height;

  /** The first and last column, and the first and last row, of a box around a point. */
  const cellsAround = (x, y, halfWidth, halfHeight) => [
    Math.max(0, x - halfWidth), Math.min(width, x + halfWidth), Math.max(0, y - halfHeight), Math.min(height, y + halfHeight),
  ].map(edge => Math.floor(edge / CELL));

  function mark(level, x, y, halfWidth, halfHeight) {
    const [left, right, top, bottom] = cellsAround(x, y, halfWidth, halfHeight);
    for (let row = top; row <= bottom; row++) {
      for (let cell = row * columns + left; cell <= row * columns + right; cell++) cells[cell] = Math.max(cells[cell], level);
    }
  }

  function clutter(x, y, halfWidth, halfHeight = LINE_HEIGHT / 2 - 2) {
    if (!inside(x - halfWidth, y - LINE_HEIGHT / 2) || !inside(x + halfWidth, y + LINE_HEIGHT / 2)) return Infinity;
    const [left, right, top, bottom] = cellsAround(x, y, halfWidth, halfHeight);
    let sum = 0;
    for (let row = top; row <= bottom; row++) {
      for (let cell = row * columns + left; cell <= row * columns + right; cell++) {
        if (cells[cell] === TAKEN) return Infinity;
        sum += cells[cell];
      }
    }
    return sum;
  }

  const take = (x, y, halfWidth, halfHeight = halfWidth) => mark(TAKEN, x, y, halfWidth, halfHeight);

  return {
    take,
    isFree: (x, y, halfWidth, halfHeight) => clutter(x, y, halfWidth, halfHeight) < Infinity,

    /** A name close to another node would seem to be that node's. */
    takeNode({ x, y }, radius) {
      mark(NEAR, x, y, radius + 4, radius + 4);
      take(x, y, radius);
    },

    cross(from, to) {
      const steps = Math.min(columns, Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / CELL));
      for (let step = 1; step < steps; step++) {
        const [x, y] = [from.x + (to.x - from.x) * step / steps, from.y + (to.y - from.y) * step / steps];
        if (inside(x, y)) cells[Math.floor(y / CELL) * columns + Math.floor(x / CELL)] ||= CROSSED;
      }
    },

    /** Takes the side of a point that the fewest links cross, and `spacing` around it. Returns the label's centre, if there is room. */
    place(point, radius, textWidth, spacing) {
      let best;
      for (const [rank, [dx, dy]] of SIDES.entries()) {
        const gap = radius + (dx && dy ? 2 : dx ? 5 : 4);
        const [x, y] = [point.x + dx * (gap + textWidth / 2), point.y + dy * (gap + LINE_HEIGHT / 2)];
        const cost = clutter(x, y, textWidth / 2) + (dx && dy ? 8 : 0) + rank / 4;
        if (cost < (best?.cost ?? Infinity)) best = { x, y, cost };
      }
      if (!best) return undefined;
      mark(NEAR, best.x, best.y, textWidth / 2 + 8, LINE_HEIGHT / 2 + 5);
      take(best.x, best.y, textWidth / 2 + spacing, LINE_HEIGHT / 2 - 2 + spacing);
      return best;
    },
  };
}
