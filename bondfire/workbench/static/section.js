// One rod in section: its field, the isotherm of θ_max, and the bond that is left.
import { bands, between, isotherm, measured, path } from "/static/heat.js";

const FLAME_PX = 46; // of room for the fire, beyond a heated face
const GRIP_PX = 20; // from the tip to the middle of its grip

// Values for each of rising times, at any time. What has fallen off by the next time stays until then.
export function frameOf(values, minutes, clock) {
  const [at, share] = between(minutes, clock);
  const size = values.length / minutes.length;
  const frame = values.subarray(at * size, (at + 1) * size);
  return share ? frame.map((one, n) => one + (share * (values[(at + 1) * size + n] - one) || 0)) : frame;
}

const coverOf = (rod) => rod.layers.at(-1)?.[1] ?? 0;

export const RodSection = {
  mixins: [measured],
  props: { rod: Object, rods: Array, clock: Number, figures: Object, scale: Object, highest: Boolean, movable: Boolean },
  emits: ["depth"],
  data: () => ({ pulled: null }),
  computed: {
    // Set by the greatest depth that the size can have, so that it holds still while the depth changes.
    view() {
      const most = (length) => Math.max(...this.rods.map(length));
      const above = most((rod) => coverOf(rod) + rod.screw);
      const beside = most((rod) => (rod.edge ? rod.edge + coverOf(rod) : 0));
      const byDepth = (this.height - FLAME_PX - 2 * GRIP_PX) / (above + most((rod) => rod.deepest));
      const zoom = Math.max(0.01, Math.min(byDepth, (this.width - FLAME_PX - 76) / (beside + most((rod) => rod.diameter))));
      return { zoom, x: Math.max(this.width / 2, FLAME_PX + zoom * beside), y: FLAME_PX + zoom * above };
    },
    transform() {
      const { zoom, x, y } = this.view;
      return `translate(${x} ${y}) scale(${zoom})`;
    },
    layers() {
      return this.rod.layers.slice(0, this.rod.standing[between(this.rod.minutes, this.clock)[0]]);
    },
    cover() {
      return this.layers.at(-1)?.[1] ?? 0;
    },
    heat() {
      const { rod } = this;
      const [now, peak] = [this.plane(rod.field), rod.highest && this.plane(rod.highest)];
      return { bands: bands((this.highest && peak) || now, this.scale), isotherm: isotherm(peak || now, rod.limit.c) };
    },
    sides() {
      const { x } = this.rod;
      return [Math.max(-2, this.across(this.rod.edge ? -this.rod.edge : x[0])), Math.min(this.width + 2, this.across(x.at(-1)))];
    },
    // The faces of the concrete and of each layer, of which the last is in the fire.
    faces() {
      const { rod, sides, view } = this;
      return [0, ...this.layers.map(([, face]) => face)].map((out) => {
        const [left, top] = [sides[0] - (rod.edge ? view.zoom * out : 0), this.down(-out)];
        const gap = rod.exposed >= out ? (view.zoom * rod.screw) / 2 : 0;
        const side = rod.edge ? [[left, this.down(rod.thickness)]] : [];
        return path([...side, [left, top], [view.x - gap, top]]) + path([[view.x + gap, top], [sides[1], top]]);
      });
    },
    steel() {
      const { diameter, screw, hef, exposed } = this.rod;
      const half = [[screw / 2, -exposed], [screw / 2, 0], [diameter / 2, 0], [diameter / 2, hef]];
      const points = [...half, ...half.map(([x, y]) => [-x, y]).reverse()];
      return path(points.map(([x, y]) => [this.across(x), this.down(y)]), "Z");
    },
    hole() {
      const { hole, hef } = this.rod;
      return path([[-1, 0], [-1, hef], [1, hef], [1, 0]].map(([side, y]) => [this.across((side * hole) / 2), this.down(y)]));
    },
    radius() {
      return (this.view.zoom * (this.rod.hole ?? this.rod.diameter)) / 2;
    },
    bond() {
      const xs = [-1, 1].map((side) => this.view.x + side * ((this.view.zoom * this.rod.diameter) / 2 + 2));
      return this.figures.bonded.flatMap(([from, to]) => xs.map((x) => `M${x} ${this.down(from)}V${this.down(to)}`)).join("");
    },
    // Each is named beside its lower end: across if there is room, else along it.
    dimensions() {
      const { rod, view, figures } = this;
      const one = (side, from, to) => {
        const x = view.x + side * (this.radius + 14);
        const isAcross = (side < 0 ? x : this.width - x) > 112;
        const place = `translate(${x + (isAcross || side < 0 ? 8 * side : 16)} ${this.down(to) - 1})`;
        return {
          d: `M${x} ${this.down(from)}V${this.down(to)}m-4 0h8M${x - 4} ${this.down(from)}h8`,
          text: { transform: place + (isAcross ? "" : " rotate(-90)"), "text-anchor": isAcross && side < 0 ? "end" : "start" },
          long: isAcross || view.zoom * (to - from) > 104,
        };
      };
      const [first, last] = [figures.bonded[0], figures.bonded.at(-1)];
      return { depth: one(-1, 0, rod.hef), left: first && one(1, first[0], last[1]) };
    },
    flames() {
      const { view, rod, sides } = this;
      const top = this.down(-this.cover);
      const xs = [-3, -2, -1, 1, 2, 3].map((at) => view.x + Math.sign(at) * this.radius + 56 * at - 16 * Math.sign(at));
      const front = xs.filter((x) => x > sides[0] + 8 && x < sides[1] - 12).map((x) => `translate(${x} ${top}) rotate(-90)`);
      const left = sides[0] - view.zoom * this.cover;
      const ys = rod.edge ? [0.15, 0.4, 0.65].map((share) => this.down(share * Math.min(rod.thickness, 1.3 * rod.deepest))) : [];
      return [...front, ...ys.map((y) => `translate(${left} ${y}) rotate(180)`)];
    },
    // Where the isotherm meets the right of the frame, for its name.
    limitAt() {
      const { rod, view } = this;
      const column = rod.columns[between(rod.x, (this.sides[1] - 40 - view.x) / view.zoom)[0]];
      const count = rod.depth.length;
      const values = frameOf(rod.highest ?? rod.field, rod.minutes, this.clock).subarray(column * count, (column + 1) * count);
      const at = values.findLastIndex((one) => one >= rod.limit.c);
      if (at < 0 || at === count - 1) return null;
      const share = (values[at] - rod.limit.c) / (values[at] - values[at + 1]);
      return this.down(rod.depth[at] + share * (rod.depth[at + 1] - rod.depth[at]));
    },
  },
  methods: {
    hold(event) {
      event.currentTarget.setPointerCapture(event.pointerId);
      [this.held, this.pulled] = [event.clientY - this.view.zoom * this.rod.hef, this.rod.hef];
    },
    pull({ clientY }) {
      if (this.pulled === null) return;
      const { shallowest, deepest } = this.rod;
      const hef = Math.min(deepest, Math.max(shallowest, Math.round((clientY - this.held) / this.view.zoom)));
      if (hef !== this.pulled) this.$emit("depth", (this.pulled = hef));
    },
    across(x) {
      return this.view.x + this.view.zoom * x;
    },
    down(depth) {
      return this.view.y + this.view.zoom * depth;
    },
    plane(field) {
      const { x, columns, depth, minutes } = this.rod;
      const [frame, count] = [frameOf(field, minutes, this.clock), depth.length];
      const values = new Float32Array(x.length * count);
      columns.forEach((column, at) => values.set(frame.subarray(column * count, (column + 1) * count), at * count));
      return { xs: x, ys: depth, values };
    },
  },
  template: `
    <div ref="frame" class="drawn">
      <p v-if="!figures" class="muted">Not calculated at this time.</p>
      <svg v-else-if="width" role="img" :data-zoom="view.zoom" :data-layers="layers.length"
           :aria-label="'The rod in section after ' + figures.minutes + ' min, with ' + figures.left + ' mm of bond left'">
        <g :transform="transform">
          <path v-for="band in heat.bands" :d="band.d" :fill="band.fill" class="band" />
          <path class="halo" :d="heat.isotherm" /><path class="isotherm" :d="heat.isotherm" />
        </g>
        <path v-for="(d, at) in faces" :class="at === layers.length ? 'heated' : 'part'" :d="d" />
        <path class="part" :d="'M' + sides[0] + ' ' + down(rod.thickness) + 'H' + sides[1]" />
        <path v-if="rod.hole" class="part" :d="hole" stroke-dasharray="3 2" />
        <path class="halo thin" :d="steel" /><path class="part" :d="steel" />
        <path class="bond" :d="bond" />
        <g class="flame">
          <path v-for="one in flames" d="M4 0l10 -5v3.5h14v3h-14v3.5z" :transform="one" />
          <text :x="view.x + radius + 8" :y="down(-cover) - 34">Fire</text>
        </g>
        <path class="halo thin" :d="dimensions.depth.d" /><path class="part" :d="dimensions.depth.d" />
        <text v-bind="dimensions.depth.text">h<tspan dy="3" font-size="10">ef</tspan><tspan dy="-3"> = {{ rod.hef }} mm</tspan></text>
        <template v-if="dimensions.left">
          <path class="part" :d="dimensions.left.d" />
          <text class="blue" v-bind="dimensions.left.text">{{ dimensions.left.long ? "Bond left " : "" }}{{ figures.left }} mm</text>
        </template>
        <text v-for="([name, face], at) in layers" v-show="view.zoom * (face - (layers[at - 1]?.[1] ?? 0)) > 13"
              :x="Math.max(0, sides[0]) + 4" :y="down(-(face + (layers[at - 1]?.[1] ?? 0)) / 2) + 4">{{ name }}</text>
        <text v-if="limitAt" class="blue" :x="sides[1] - 6" :y="limitAt + 16" text-anchor="end">θ<tspan dy="3" font-size="10">max</tspan><tspan v-if="width > 300" dy="-3">{{ rod.limit.text }}</tspan></text>
        <text class="quiet" :x="Math.max(0, sides[0]) + 4" :y="down(rod.thickness) + 15">Unheated back</text>
        <template v-if="movable">
          <path class="track" :d="'M' + view.x + ' ' + down(rod.hef) + 'V' + (down(rod.deepest) + ${GRIP_PX})" />
          <g class="grip" :class="{ dirty: pulled !== null && pulled !== rod.hef }"
             :transform="'translate(' + view.x + ' ' + (down(pulled ?? rod.hef) + ${GRIP_PX}) + ')'"
             @pointerdown="hold" @pointermove="pull" @lostpointercapture="pulled = null">
            <circle r="12" /><path d="M-4.5 -2L0 -7L4.5 -2zM-4.5 2L0 7L4.5 2z" />
            <text v-if="pulled === null && width > 240" class="quiet" x="18" y="4">Drag the depth</text>
          </g>
        </template>
      </svg>
    </div>`,
};
