// Boxes and rods in a parallel projection. A point is [x, y, depth] in mm, and a box its two corners.
import { between, path } from "/static/heat.js";

// With the front face up, turned about the depth and tilted towards the viewer, in degrees.
export function camera(turn, tilt) {
  const [a, e] = [turn, tilt].map((degrees) => (degrees * Math.PI) / 180);
  const right = [Math.cos(a), -Math.sin(a), 0];
  const down = [-Math.sin(a) * Math.sin(e), -Math.cos(a) * Math.sin(e), Math.cos(e)];
  const toViewer = [-Math.sin(a) * Math.cos(e), -Math.cos(a) * Math.cos(e), -Math.sin(e)];
  return { right, down, toViewer, sees: (axis, end) => toViewer[axis] * (2 * end - 1) > 1e-6 };
}

export const dot = (a, b) => a.reduce((sum, one, axis) => sum + one * b[axis], 0);
export const across = (axis) => [0, 1, 2].filter((one) => one !== axis);

// The corners of a box's rectangle in the plane at one coordinate.
export function rectangle(box, axis, at) {
  const [u, v] = across(axis);
  return [[0, 0], [1, 0], [1, 1], [0, 1]].map(([i, j]) => Object.assign([], { [axis]: at, [u]: box[i][u], [v]: box[j][v] }));
}

// What a cut {axis, at, end} leaves of a box: it takes away the side of that end.
export function cropped(box, cut) {
  if (!cut) return box;
  const left = box.map((corner) => [...corner]);
  left[cut.end][cut.axis] = (cut.end ? Math.min : Math.max)(cut.at, box[cut.end][cut.axis]);
  return left[0][cut.axis] <= left[1][cut.axis] ? left : null;
}

// A rod's outline in plan, as far as a cut leaves it.
export function ring([x, y], radius, cut) {
  const sides = 24;
  const angles = Array.from({ length: sides }, (_, at) => (2 * Math.PI * at) / sides);
  const points = angles.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
  if (!cut || cut.axis === 2) return points;
  const kept = (point) => (cut.end ? Math.min : Math.max)(cut.at, point[cut.axis]);
  if (points.every((point) => kept(point) !== point[cut.axis])) return [];
  return points.map((point) => Object.assign([...point], { [cut.axis]: kept(point) }));
}

// The outline of a convex ring on the screen, drawn out downward from one shift to another.
export function swept(points, from, to) {
  const order = points.map(([x]) => x);
  const [left, right] = [Math.min, Math.max].map((pick) => order.indexOf(pick(...order)));
  const chain = (first, last) =>
    Array.from({ length: ((last - first + points.length) % points.length) + 1 }, (_, at) => points[(first + at) % points.length]);
  const level = (run) => run.reduce((sum, [, y]) => sum + y, 0) / run.length;
  const [upper, lower] = [chain(left, right), chain(right, left)].sort((a, b) => level(a) - level(b));
  return path([...upper.map(([x, y]) => [x, y + from]), ...lower.map(([x, y]) => [x, y + to])], "Z");
}

// A field on the grid of three sets of lines.
export class Volume {
  constructor(lines, values) {
    Object.assign(this, { lines, values, planes: new Map() });
  }

  // From each axis's index and share. A node without weight may be in the gas, and is not read.
  read([i, u], [j, v], [k, w]) {
    const [, ny, nz] = this.lines.map((one) => one.length);
    const mixed = (value, at, share) => (share ? (1 - share) * value(at) + share * value(at + 1) : value(at));
    return mixed((a) => mixed((b) => mixed((c) => this.values[(a * ny + b) * nz + c], k, w), j, v), i, u);
  }

  at(point) {
    return this.read(...point.map((one, axis) => between(this.lines[axis], one)));
  }

  // The lines from one coordinate to another, with both.
  within(axis, low, high) {
    return [low, ...this.lines[axis].filter((one) => one > low + 1e-3 && one < high - 1e-3), high];
  }

  plane(box, axis, at) {
    const [u, v] = across(axis);
    const [xs, ys] = [u, v].map((one) => this.within(one, box[0][one], box[1][one]));
    const rows = ys.map((y) => between(this.lines[v], y));
    const [values, where] = [new Float32Array(xs.length * ys.length), []];
    where[axis] = between(this.lines[axis], at);
    xs.forEach((x, i) => {
      where[u] = between(this.lines[u], x);
      rows.forEach((row, j) => ((where[v] = row), (values[i * ys.length + j] = this.read(...where))));
    });
    return { xs, ys, values };
  }

  // Keeps what was drawn of a few planes, so that turning the body traces nothing anew.
  once(key, draw) {
    if (this.planes.size > 60) this.planes.clear();
    if (!this.planes.has(key)) this.planes.set(key, draw());
    return this.planes.get(key);
  }
}
