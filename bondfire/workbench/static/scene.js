// A fastening as shapes to paint from back to front: each is {d, class, fill, transform}.
import { bands, colourOf, isotherm, path } from "/static/heat.js";
import { across, cropped, dot, rectangle, ring, swept } from "/static/space.js";

const SHOWN_DIAMETERS = 4; // of a rod beyond what covers it: the rest would only shrink the member

// The concrete with so much protection on its heated faces.
export function covered(solid, cover) {
  const box = solid.box.map((corner) => [...corner]);
  for (const { axis, end, heated, shown } of solid.faces) if (heated && shown) box[end][axis] += (2 * end - 1) * cover;
  return box;
}

export function rodEnd(solid) {
  const over = Math.max(solid.plate?.heights[1] ?? 0, solid.layers.at(-1) ?? 0);
  return solid.rods.length ? Math.min(solid.exposed, over + SHOWN_DIAMETERS * solid.screw) : 0;
}

export class Scene {
  // view is a camera with its zoom in pixels for each mm, and the pixel of the origin.
  constructor(solid, volume, standing, cut, view, scale) {
    Object.assign(this, { solid, volume, cut, view, scale });
    this.layers = solid.layers.slice(0, standing);
    this.body = covered(solid, this.layers.at(-1) ?? 0);
  }

  pixel(point) {
    const { right, down, zoom, origin } = this.view;
    return [origin[0] + zoom * dot(right, point), origin[1] + zoom * dot(down, point)];
  }

  outline(points) {
    return path(points.map((point) => this.pixel(point)), "Z");
  }

  get shapes() {
    const [body, top] = [cropped(this.body, this.cut), this.body[0][2]];
    const { plate } = this.solid;
    const [under, over] = (plate?.heights ?? [0, 0]).map((height) => Math.min(top, -height));
    const tiers = [
      body ? [...this.box(body, true), ...this.inside(body), ...this.fire(body)] : [],
      this.rods(under, top),
      plate && (plate.heights[1] > -top || !top) ? this.plate(over, under) : [],
      this.rods(-rodEnd(this.solid), over),
    ];
    return (this.view.sees(2, 0) ? tiers : tiers.reverse()).flat();
  }

  box(box, isSolved) {
    const shapes = [];
    for (const axis of [0, 1, 2])
      for (const end of [0, 1].filter((one) => this.view.sees(axis, one))) {
        const d = this.outline(rectangle(box, axis, box[end][axis]));
        if (isSolved) shapes.push(...this.field(box, axis, box[end][axis]));
        shapes.push({ d, class: isSolved ? `side side-${axis}` : "unsolved" });
      }
    return shapes;
  }

  field(box, axis, at) {
    const { volume, solid, view } = this;
    const shapes = volume.once(String([box, axis, at]), () => {
      const plane = volume.plane(box, axis, at);
      const d = solid.limit ? isotherm(plane, solid.limit.c) : "";
      return [...bands(plane, this.scale), ...(d ? [{ d, class: "halo" }, { d, class: "isotherm" }] : [])];
    });
    const steps = across(axis).flatMap((one) => [view.zoom * view.right[one], view.zoom * view.down[one]]);
    const transform = `matrix(${[...steps, ...this.pixel(Object.assign([0, 0, 0], { [axis]: at }))]})`;
    return shapes.map((shape) => ({ ...shape, transform }));
  }

  // The outlines of the layers, the plate and the rods, where a face of the body shows them.
  inside(body) {
    const { solid, view } = this;
    const [radius, top] = [solid.diameter / 2, this.body[0][2]];
    const parts = [0, ...this.layers].slice(0, -1).map((cover) => covered(solid, cover));
    if (solid.plate?.solved && top) parts.push(this.plateBox(Math.max(top, -solid.plate.heights[1]), 0));
    const outlines = [];
    for (const axis of [0, 1, 2])
      for (const at of [0, 1].filter((end) => view.sees(axis, end)).map((end) => body[end][axis])) {
        const isCut = (box) => box && box[0][axis] <= at && at <= box[1][axis];
        const boxes = parts.map((box) => cropped(box, this.cut));
        const from = Math.max(top, -solid.exposed);
        for (const rod of solid.rods) {
          const half = Math.sqrt(radius ** 2 - (axis < 2 ? (at - rod[axis]) ** 2 : 0));
          if (axis === 2 && from <= at && at <= solid.hef)
            outlines.push(ring(rod, radius, this.cut).map((point) => [...point, at]));
          else if (axis < 2 && half > 0)
            boxes.push([[rod[0] - half, rod[1] - half, from], [rod[0] + half, rod[1] + half, solid.hef]].map(
              (corner) => Object.assign(corner, { [axis]: at })));
        }
        outlines.push(...boxes.filter(isCut).map((box) => rectangle(box, axis, at)));
      }
    return outlines.map((points) => ({ d: this.outline(points), class: "part" }));
  }

  heated(body) {
    const isLeft = ({ axis, end }) => body[end][axis] === this.body[end][axis];
    return this.solid.faces.filter((face) => face.heated && face.shown && isLeft(face));
  }

  // A heated face's rim, as far as it can be seen.
  fire(body) {
    return this.heated(body).flatMap(({ axis, end }) =>
      across(axis).flatMap((other) =>
        [0, 1].filter((side) => this.view.sees(axis, end) || this.view.sees(other, side)).map((side) => {
          const rim = rectangle(body, axis, body[end][axis]).filter((point) => point[other] === body[side][other]);
          return { d: this.outline(rim), class: "heated" };
        })));
  }

  // An arrow towards each heated face, near the corner that is closest to the viewer and to one side.
  get arrows() {
    const body = cropped(this.body, this.cut);
    return (body ? this.heated(body) : []).flatMap(({ axis, end, name }) => {
      const corners = rectangle(body, axis, body[end][axis]);
      const middle = [0, 1, 2].map((one) => (corners[0][one] + corners[2][one]) / 2);
      const seen = across(axis).flatMap((other) => [0, 1].filter((side) => this.view.sees(other, side)).map((side) => [other, side]));
      const point = [...middle];
      if (this.view.sees(axis, end)) {
        const far = corners.toSorted((a, b) => dot(this.view.right, a) - dot(this.view.right, b))[0];
        point.forEach((one, at) => (point[at] = one + 0.7 * (far[at] - one)));
      } else {
        // A hidden face is marked on its rim, where the arrow stands clear of the body.
        const outward = ([other, side]) => (2 * side - 1) * (2 * end - 1) *
          (this.view.right[other] * this.view.right[axis] + this.view.down[other] * this.view.down[axis]);
        const [other, side] = seen.toSorted((a, b) => outward(b) - outward(a))[0] ?? [];
        if (other === undefined) return [];
        point[other] = body[side][other];
      }
      const way = [this.view.right[axis], this.view.down[axis]].map((one) => one * (2 * end - 1));
      const angle = Math.atan2(way[1], way[0]);
      const [x, y] = this.pixel(point);
      const label = [x + 54 * Math.cos(angle), y + 44 * Math.sin(angle) + 4];
      return [{ name, transform: `translate(${x} ${y}) rotate(${(180 * angle) / Math.PI})`, label }];
    });
  }

  plateBox(from, to) {
    const [x, y] = this.solid.plate.size.map((side) => side / 2);
    return [[-x, -y, from], [x, y, to]];
  }

  plate(from, to) {
    const box = cropped(this.plateBox(from, to), this.cut);
    return box ? this.box(box, this.solid.plate.solved) : [];
  }

  // The rods between two depths outside the body, in the colours of their axes.
  rods(from, to) {
    const { solid, view, volume } = this;
    const span = cropped([[-Infinity, -Infinity, Math.max(from, -solid.exposed)], [Infinity, Infinity, to]], this.cut);
    if (!span || span[0][2] >= span[1][2]) return [];
    const depths = volume.within(2, span[0][2], span[1][2]);
    const shift = (depth) => view.zoom * view.down[2] * depth;
    const fromBehind = solid.rods.toSorted((a, b) => dot(a, view.toViewer) - dot(b, view.toViewer));
    return fromBehind.flatMap((rod) => {
      const points = ring(rod, solid.screw / 2, this.cut).map((point) => this.pixel([...point, 0]));
      if (!points.length) return [];
      const fills = depths.map((depth) => colourOf(this.scale, volume.at([...rod, depth])));
      const pieces = depths.slice(1).map((depth, at) => ({ d: swept(points, shift(depths[at]), shift(depth)), fill: fills[at] }));
      const end = view.sees(2, 0) ? 0 : depths.length - 1;
      const cap = path(points.map(([x, y]) => [x, y + shift(depths[end])]), "Z");
      return [
        ...(end ? pieces : pieces.reverse()),
        { d: swept(points, shift(depths[0]), shift(depths.at(-1))), class: "rod" },
        { d: cap, fill: fills[end] },
        { d: cap, class: "rod" },
      ];
    });
  }
}
