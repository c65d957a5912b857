// Temperature fields as SVG paths. A plane is {xs, ys, values}, with values[i * ys.length + j], NaN in a gas.

// The opposite of packed in tasks/fields.py.
export function unpacked(text) {
  if (!text) return null;
  const bytes = atob(text);
  const values = new Float32Array(bytes.length / 2);
  for (let at = 0; at < values.length; at++) {
    const steps = bytes.charCodeAt(2 * at) | (bytes.charCodeAt(2 * at + 1) << 8);
    values[at] = steps === 0xffff ? NaN : steps / 20;
  }
  return values;
}

// Where a value lies among rising ones: the index before it, and the share of the way to the next.
export function between(rising, value) {
  const at = Math.max(0, rising.findLastIndex((one) => one <= value + 1e-3));
  const share = at + 1 < rising.length ? (value - rising[at]) / (rising[at + 1] - rising[at]) : 0;
  return [at, value - rising[at] > 1e-3 ? share : 0];
}

export const rounded = (value) => Math.round(100 * value) / 100;
export const path = (points, end = "") =>
  points.length ? `M${points.map(([x, y]) => `${rounded(x)} ${rounded(y)}`).join("L")}${end}` : "";
export const colourOf = (scale, theta) => scale.colours[between(scale.from, theta)[0]];

// The cells that are solid, each with its corners, its range, and which of its sides lie on the boundary.
function cellsOf({ xs, ys, values }) {
  const count = ys.length;
  const nodes = (n) => [n, n + count, n + count + 1, n + 1];
  const solid = new Uint8Array(values.length);
  for (let n = 0; n < values.length - count; n++)
    solid[n] = (n + 1) % count && !Number.isNaN(values[n] + values[n + 1] + values[n + count] + values[n + count + 1]) ? 1 : 0;
  const cells = [];
  solid.forEach((isSolid, n) => {
    if (!isSolid) return;
    const [a, b, c, d] = [values[n], values[n + count], values[n + count + 1], values[n + 1]];
    const open = !solid[n - 1] | (!solid[n + count] << 1) | (!solid[n + 1] << 2) | (!solid[n - count] << 3);
    cells.push({ corners: nodes(n), low: Math.min(a, b, c, d), high: Math.max(a, b, c, d), open });
  });
  return cells;
}

// Marching squares: the outline of all that is at least as hot as a level, or only the isotherm.
function traced({ xs, ys, values }, cells, level, isClosed) {
  const place = (n) => [xs[Math.floor(n / ys.length)], ys[n % ys.length]];
  const [points, next, entered] = [new Map(), new Map(), new Set()];
  const corner = (n) => (points.set(3 * n, place(n)), 3 * n);
  const crossing = (a, b) => {
    const [from, to, share] = [place(a), place(b), (level - values[a]) / (values[b] - values[a])];
    const name = 3 * Math.min(a, b) + (Math.abs(a - b) === 1 ? 1 : 2);
    points.set(name, from.map((one, axis) => one + share * (to[axis] - one)));
    return name;
  };
  const join = (from, to) => (next.set(from, [...(next.get(from) ?? []), to]), entered.add(to));
  for (const { corners, low, high, open } of cells) {
    if (high < level || (low >= level && !(open && isClosed))) continue;
    const crossings = [];
    corners.forEach((a, side) => {
      const b = corners[(side + 1) % 4];
      const [isIn, staysIn] = [values[a] >= level, values[b] >= level];
      const crossed = isIn === staysIn ? null : crossing(a, b);
      if (crossed !== null) crossings.push([crossed, isIn]);
      if (isClosed && open & (1 << side) && (isIn || staysIn))
        join(isIn ? corner(a) : crossed, staysIn ? corner(b) : crossed);
    });
    crossings.forEach(([name, leaves], at) => leaves && join(name, crossings[(at + 1) % crossings.length][0]));
  }
  const starts = [...next.keys()];
  return [...starts.filter((one) => !entered.has(one)), ...starts]
    .map((name) => {
      const run = [points.get(name)];
      while (next.get(name)?.length) run.push(points.get((name = next.get(name).pop())));
      return run.length > 1 ? path(run) : "";
    })
    .join("");
}

// To be filled in this order.
export function bands(plane, scale) {
  const cells = cellsOf(plane);
  const all = scale.from.map((level, at) => ({ d: traced(plane, cells, level, true), fill: scale.colours[at] }));
  return all.filter(({ d }) => d);
}

export const isotherm = (plane, level) => traced(plane, cellsOf(plane), level, false);

export const HeatScale = {
  props: { scale: Object, title: String },
  template: `
    <div class="heat-scale" role="img" :aria-label="title + ', from pale at 0 to dark above 1200'">
      <span v-for="(colour, at) in scale.colours" :style="{ '--band': colour }">{{ at % 2 ? "" : scale.from[at] }}</span>
      <span class="unit">°C</span>
    </div>`,
};

// Keeps width and height at those of the element whose ref is "frame".
export const measured = {
  data: () => ({ width: 0, height: 0 }),
  mounted() {
    this.observer = new ResizeObserver(([{ contentRect }]) => {
      [this.width, this.height] = [contentRect.width, contentRect.height];
    });
    this.observer.observe(this.$refs.frame);
  },
  unmounted() {
    this.observer.disconnect();
  },
};
