import { markRaw } from "vue";
import { HeatScale, measured, unpacked } from "/static/heat.js";
import { Scene, covered, rodEnd } from "/static/scene.js";
import { Volume, camera, dot, rectangle } from "/static/space.js";

const START = { turn: -28, tilt: 24, closer: 1 };
const KEYS = { ArrowLeft: [-10, 0], ArrowRight: [10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] };
const MARGIN_PX = [70, 30];

export default {
  mixins: [measured],
  components: { HeatScale },
  props: { data: String, scale: Object, tall: Number },
  data: () => ({ ...START, asked: null, way: null, moved: null, held: null }),
  computed: {
    solid() {
      return this.data ? markRaw(JSON.parse(this.data)) : null;
    },
    volumes() {
      const { field, minutes, lines } = this.solid;
      const values = unpacked(field);
      const size = values.length / minutes.length;
      return minutes.map((_, at) => markRaw(new Volume(lines, values.subarray(at * size, (at + 1) * size))));
    },
    time() {
      const at = this.solid.minutes.indexOf(this.asked);
      return at < 0 ? this.solid.minutes.length - 1 : at;
    },
    whole() {
      return covered(this.solid, this.solid.layers.at(-1) ?? 0);
    },
    // Until the user chooses, the cut runs through the hottest rod and a heated edge. -1 is no cut.
    axis() {
      const heated = (axis) => this.solid.faces.some((face) => face.heated && face.shown && face.axis === axis);
      return this.way ?? (heated(1) && !heated(0) ? 0 : 1);
    },
    range() {
      return [Math.ceil(this.solid.box[0][this.axis]), Math.floor(this.solid.box[1][this.axis])];
    },
    at() {
      const at = this.moved ?? [...this.solid.hottest, Math.round(this.solid.hef / 2)][this.axis];
      return Math.min(this.range[1], Math.max(this.range[0], at));
    },
    view() {
      // A cut across x is first seen from the side, as one across y is from the front.
      const view = camera(this.turn + (this.axis === 0 ? 90 : 0), this.tilt);
      const box = this.whole.map((corner) => [...corner]);
      const ends = this.solid.rods.map((rod) => [...rod, -rodEnd(this.solid)]);
      const points = [...rectangle(box, 2, box[0][2]), ...rectangle(box, 2, box[1][2]), ...ends];
      const spans = [view.right, view.down].map((way) => points.map((point) => dot(way, point)));
      const room = [this.width, this.height];
      const fits = spans.map((all, at) => (room[at] - 2 * MARGIN_PX[at]) / (Math.max(...all) - Math.min(...all)));
      const zoom = this.closer * Math.max(0.01, Math.min(...fits));
      const origin = spans.map((all, at) => room[at] / 2 - (zoom * (Math.max(...all) + Math.min(...all))) / 2);
      return { ...view, zoom, origin };
    },
    scene() {
      const { solid, axis, view, time } = this;
      // The cut takes away the side that would hide it.
      const cut = axis < 0 ? null : { axis, at: this.at, end: view.sees(axis, 1) ? 1 : 0 };
      const scene = new Scene(solid, this.volumes[time], solid.standing[time], cut, view, this.scale);
      return markRaw({ shapes: scene.shapes, arrows: scene.arrows });
    },
    axes() {
      return ["x", "y"].map((name, at) => ({ name, x: this.view.right[at], y: this.view.down[at] }));
    },
    fires() {
      const heated = this.solid.faces.filter((face) => face.heated);
      return heated.map(({ name, shown }) => (shown ? name : `${name} (further off)`)).join(", ");
    },
  },
  methods: {
    rotate(turn, tilt) {
      this.turn += turn;
      this.tilt = Math.min(89, Math.max(-89, this.tilt + tilt));
    },
    approach(factor) {
      this.closer = Math.min(6, Math.max(1, this.closer * factor));
    },
    reset() {
      Object.assign(this, START, { moved: null });
    },
    hold(event) {
      event.currentTarget.setPointerCapture(event.pointerId);
      this.held = [event.clientX, event.clientY];
    },
    drag({ clientX, clientY }) {
      if (!this.held) return;
      this.rotate(0.5 * (clientX - this.held[0]), 0.5 * (clientY - this.held[1]));
      this.held = [clientX, clientY];
    },
    press(event) {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (KEYS[event.key]) this.rotate(...KEYS[event.key]);
      else if ("+=-".includes(event.key)) this.approach(event.key === "-" ? 0.8 : 1.25);
      else if (event.key === "Home") this.reset();
      else return;
      event.preventDefault();
    },
  },
  template: `
    <div class="solid" :style="{ '--own-height': tall + 'px', '--isotherm': scale.isotherm }">
      <div v-if="solid" class="row wraps">
        <select aria-label="Time in the 3D view" @change="asked = +$event.target.value">
          <option v-for="(one, at) in solid.minutes" :value="one" :selected="at === time">{{ one }} min</option>
        </select>
        <select aria-label="Cut" @change="way = +$event.target.value; moved = null">
          <option v-for="(name, at) in ['No cut', 'Cut at x', 'Cut at y', 'Cut at depth']" :value="at - 1"
                  :selected="at - 1 === axis">{{ name }}</option>
        </select>
        <input v-if="axis >= 0" type="range" class="grow" aria-label="Place of the cut" :min="range[0]" :max="range[1]"
               :value="at" :key="axis" @input="moved = +$event.target.value" />
        <span class="place" :class="{ grow: axis < 0 }">{{ axis < 0 ? "" : String(+at.toFixed(1)).replace("-", "−") + " mm" }}</span>
        <button type="button" class="button quiet" aria-label="Zoom out" @click="approach(0.8)">−</button>
        <button type="button" class="button quiet" aria-label="Zoom in" @click="approach(1.25)">+</button>
        <button type="button" class="button quiet" @click="reset">Reset view</button>
      </div>
      <div ref="frame" class="drawn">
        <p v-if="!solid" v-show="data != null" class="muted">This fastening needs no temperatures, so there is no field to show.</p>
        <svg v-else-if="width" tabindex="0" role="application" aria-roledescription="3D view"
             aria-label="The fastening with its temperatures. Arrow keys turn it, plus and minus zoom, and Home resets it."
             @pointerdown="hold" @pointermove="drag" @lostpointercapture="held = null" @keydown="press">
          <path v-for="shape in scene.shapes" :d="shape.d" :class="shape.class" :fill="shape.fill" :transform="shape.transform" />
          <g v-for="arrow in scene.arrows" class="flame" :data-face="arrow.name">
            <path d="M3 0l11 -6v4h17v4h-17v4z" :transform="arrow.transform" />
            <text :x="arrow.label[0]" :y="arrow.label[1]" text-anchor="middle">Fire</text>
          </g>
          <g v-for="{ name, x, y } in axes" :transform="'translate(36 ' + (height - 30) + ')'">
            <path class="part" :d="'M0 0L' + 20 * x + ' ' + 20 * y" />
            <text :x="29 * x" :y="29 * y + 4" text-anchor="middle">{{ name }}</text>
          </g>
        </svg>
      </div>
      <template v-if="solid">
        <HeatScale :scale="scale" title="Temperature in °C" />
        <div class="legend">
          <span v-if="solid.limit" class="key" style="--key: var(--isotherm)">θ<sub>max</sub>{{ solid.limit.text }}</span>
          <span v-if="fires" class="key" style="--key: var(--red)">In the fire: {{ fires }}</span>
          <span v-if="solid.cools">Each point at its highest so far.</span>
          <span v-if="solid.plate && !solid.plate.solved" class="muted">The grey plate is not in the heat model.</span>
          <span class="muted">{{ solid.about }} Drag to turn.</span>
        </div>
      </template>
    </div>`,
};
