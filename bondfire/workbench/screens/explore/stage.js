import { markRaw } from "vue";
import { HeatScale, between, unpacked } from "/static/heat.js";
import { Remarks, Warnings } from "/static/noted.js";
import { Plot } from "/static/plot.js";
import { RodSection, frameOf } from "/static/section.js";

const MINUTES_A_SECOND = 12;
const FRESH_MS = 450;
const [BOND, STEEL, PINNED] = ["#0b4fa8", "#D55E00", "#566070"];
const PACKED = ["field", "highest", "theta", "thetaNow", "thetaSide", "permille"];

function variantOf(text) {
  if (!text) return null;
  const rod = JSON.parse(text);
  for (const name of PACKED) rod[name] = unpacked(rod[name]);
  rod.minutes = rod.times.map(({ minutes }) => minutes);
  return markRaw(rod);
}

export default {
  components: { HeatScale, Plot, Remarks, RodSection, Warnings },
  props: { data: String, pinned: String, minutes: Number, scale: Object },
  emits: ["rest", "depth"],
  // The clock runs on between the computed times. Only the drawing follows it there.
  data() {
    return { clock: this.minutes ?? 0, playing: false, highest: false, fresh: false };
  },
  computed: {
    rod() {
      return variantOf(this.data);
    },
    pin() {
      return variantOf(this.pinned);
    },
    rods() {
      return [this.rod, this.pin].filter(Boolean);
    },
    last() {
      return this.rod.minutes.at(-1);
    },
    index() {
      return between(this.rod.minutes, this.clock)[0];
    },
    now() {
      return this.rod.times[this.index];
    },
    then() {
      return this.pin?.times.find(({ minutes }) => minutes === this.now.minutes);
    },
    moment() {
      return this.playing ? this.clock : this.now.minutes;
    },
    blend() {
      const next = this.rod.minutes[this.index + 1];
      return `Drawn between ${this.now.minutes} and ${next} min by interpolation. The figures are computed, for ${this.now.minutes} min.`;
    },
    cools() {
      return this.rods.some((rod) => rod.highest);
    },
    marks() {
      const step = this.last > 240 ? 60 : 30;
      return this.rod.minutes.filter((one) => !(one % step));
    },
    depthAxis() {
      return { max: Math.max(...this.rods.map((rod) => rod.hef)), title: "Depth in mm" };
    },
    timeAxis() {
      return { max: this.last, ticks: this.marks, title: `Time in min. Straight lines join the ${this.rod.minutes.length} computed times.` };
    },
    thetaAxis() {
      const top = Math.max(...this.rods.map((rod) => Math.max(...rod.times.map(({ hottest }) => +hottest))));
      return { max: 200 * Math.ceil(top / 200) };
    },
    thetaCurves() {
      const { rod } = this;
      const limit = [[0, rod.limit.c], [this.depthAxis.max, rod.limit.c]];
      return [
        { points: limit, colour: this.scale.isotherm, thin: true, name: [["θ"], ["max", "sub"]] },
        ...this.pinnedAlong("theta"),
        { points: this.along(rod, "thetaNow"), colour: "#E69F00", name: [["now"]] },
        { points: this.along(rod, "thetaSide"), colour: "#CC79A7", name: [["hottest side"]] },
        { points: this.along(rod, "theta"), colour: "#af313d", name: rod.thetaNow ? [["highest"]] : rod.thetaSide && [["mean"]] },
      ];
    },
    kCurves() {
      return [...this.pinnedAlong("permille", 1e-3), { points: this.along(this.rod, "permille", 1e-3), colour: BOND, filled: true }];
    },
    forceAxis() {
      const top = Math.max(...this.rods.flatMap((rod) => rod.times[0].kn));
      return { min: 0.1, max: [10, 30, 100, 300, 1000].find((one) => one >= top) ?? top, log: true };
    },
    forceCurves() {
      const curve = (rod, which) => rod?.times.map(({ minutes, kn }) => [minutes, kn[which]]).filter(([, kn]) => kn !== null) ?? [];
      const least = this.rod.least === null ? [] : [[0, this.rod.least], [this.last, this.rod.least]];
      return [
        { points: curve(this.rod, 0), colour: BOND, name: [["Bond"]], dot: this.now.kn[0] },
        { points: curve(this.rod, 1), colour: STEEL, name: [["Steel"]], dot: this.now.kn[1] },
        { points: least, colour: BOND, thin: true, name: [["Least bond"]] },
        { points: curve(this.pin, 0), colour: BOND, dashed: true, name: [["Pinned"]] },
        { points: curve(this.pin, 1), colour: STEEL, dashed: true },
      ];
    },
  },
  watch: {
    minutes(minutes) {
      if (minutes === null) return;
      if (minutes !== this.told) this.playing = false; // a typed time, and not the late echo of a pause
      if (!this.playing) this.clock = minutes;
      this.told = null;
    },
    // While results keep arriving, the drawing keeps its colours: it bears its own dimensions.
    data() {
      this.fresh = true;
      clearTimeout(this.ageing);
      this.ageing = setTimeout(() => (this.fresh = false), FRESH_MS);
    },
  },
  unmounted() {
    this.playing = false;
  },
  methods: {
    along(rod, name, factor = 1) {
      if (!rod[name] || this.moment > rod.minutes.at(-1)) return [];
      const values = frameOf(rod[name], rod.minutes, this.moment);
      return Array.from(values, (value, at) => [(rod.hef * at) / (values.length - 1), factor * value]);
    },
    pinnedAlong(name, factor) {
      return this.then ? [{ points: this.along(this.pin, name, factor), colour: PINNED, dashed: true }] : [];
    },
    seek(minutes) {
      const gap = (one) => Math.abs(one - minutes);
      this.playing = false;
      this.clock = this.rod.minutes.reduce((best, one) => (gap(one) < gap(best) ? one : best));
    },
    // The server hears of a time once the user has settled on it.
    rest() {
      this.playing = false;
      this.clock = this.now.minutes;
      this.$emit("rest", (this.told = this.clock));
    },
    slide(event) {
      this.seek(+event.target.value);
      event.target.value = this.clock;
    },
    step(event) {
      const steps = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -6, PageUp: 6 }[event.key];
      if (!steps) return;
      event.preventDefault();
      this.seek(this.rod.minutes[Math.min(this.rod.minutes.length - 1, Math.max(0, this.index + steps))]);
    },
    play() {
      if (this.playing) return this.rest();
      if (this.clock >= this.last) this.clock = 0;
      this.playing = true;
      const run = (this.run = {});
      let before = null;
      const tick = (ms) => {
        if (!this.playing || this.run !== run) return;
        // Slower at first, when the heat changes fastest.
        const pace = MINUTES_A_SECOND * (0.25 + this.clock / 80);
        this.clock = Math.min(this.last, this.clock + (pace * Math.min(200, ms - (before ?? ms))) / 1000);
        before = ms;
        this.clock < this.last ? requestAnimationFrame(tick) : this.rest();
      };
      requestAnimationFrame(tick);
    },
  },
  template: `
    <div class="stage" :class="{ fresh, twin: pin }" :style="{ '--isotherm': scale.isotherm }"
         :data-minutes="rod && now.minutes" :data-hef="rod && rod.hef">
      <section v-if="rod" class="card scene" aria-label="Section">
        <div class="sections">
          <figure v-for="one in rods">
            <figcaption :title="one.product + ', ' + one.about">
              <strong>{{ one === pin ? "Pinned: " : "" }}{{ one.diameter }} × {{ one.hef }} mm</strong>
              <span class="muted">{{ one.about }}</span>
              <span v-if="pin && pin.product !== rod.product" class="muted">{{ one.product }}</span>
            </figcaption>
            <RodSection :rod="one" :rods="rods" :clock="moment" :figures="one === pin ? then : now" :scale="scale"
                        :highest="highest" :movable="one === rod && rod.shallowest < rod.deepest" @depth="$emit('depth', $event)" />
          </figure>
          <p v-if="playing" class="blend muted">{{ blend }}</p>
        </div>
        <HeatScale :scale="scale" title="Temperature in °C" />
        <div v-if="cools" class="row spread">
          <span class="muted">The isotherm keeps its furthest reach.</span>
          <label class="row"><input type="checkbox" v-model="highest" /> Highest so far</label>
        </div>
        <div class="row timeline">
          <button type="button" class="button primary" @click="play">{{ playing ? "Pause" : "Play" }}</button>
          <div class="grow">
            <input type="range" aria-label="Time" min="0" :max="last" step="any" :value="moment"
                   :aria-valuetext="now.minutes + ' min'" @input="slide" @change="rest" @keydown="step"
                   @keyup="$event.key.match(/^(Arrow|Page)/) && rest()" />
            <div class="marks" aria-hidden="true">
              <span v-for="one in marks" :style="{ left: 100 * one / last + '%' }" @click="seek(one); rest()">{{ one }}</span>
            </div>
          </div>
          <strong class="clock">{{ now.minutes }} min</strong>
        </div>
      </section>
      <div v-if="rod" class="beside" tabindex="0" role="region" aria-label="Resistances">
        <div class="card figures">
          <div class="reading" data-figure="bond">
            <span class="muted">Bond N⁰<sub>Rk,p,fi</sub> at {{ now.minutes }} min</span>
            <div><span class="value">{{ now.bond }}</span> <span class="unit">kN</span>
              <span v-if="now.governs === 'bond'" class="governs">governs</span></div>
            <span v-if="now.side" class="muted">Hottest side {{ now.side }} kN</span>
            <span v-if="pin" class="pinned">Pinned <b>{{ then?.bond ?? "–" }}</b> kN</span>
            <span v-if="then?.side" class="muted">Hottest side {{ then.side }} kN</span>
          </div>
          <div class="reading" data-figure="steel">
            <span class="muted">Steel N<sub>Rk,s,fi</sub></span>
            <div><span class="value">{{ now.steel }}</span> <span class="unit">kN</span>
              <span v-if="now.governs === 'steel'" class="governs">governs</span></div>
            <span v-if="now.steel === '–'" class="muted">{{ rod.grade ? "Not verified at this time" : "Choose a grade" }}</span>
            <span v-if="pin" class="pinned">Pinned <b>{{ then?.steel ?? "–" }}</b> kN</span>
          </div>
          <div class="reading" data-figure="left">
            <span class="muted">Bond left</span>
            <div><span class="value">{{ now.left }}</span> <span class="unit">mm</span></div>
            <span v-if="pin" class="pinned">Pinned <b>{{ then?.left ?? "–" }}</b> mm</span>
          </div>
        </div>
        <Warnings :rod="rod" :pin="pin" :minutes="now.minutes" :steady="playing" />
        <div class="card curves">
          <Plot :title="[['θ along the bond in °C']]" :x="depthAxis" :y="thetaAxis" :curves="thetaCurves" />
          <Plot :title="[['k'], ['fi,p', 'sub'], [' along the bond']]" :x="depthAxis" :y="{ max: 1 }" :curves="kCurves" />
          <Plot class="wide" :title="[['Resistance in kN, on a log scale']]" :x="timeAxis"
                :y="forceAxis" :curves="forceCurves" :cursor="moment" :dots-at="now.minutes" @pick="seek($event); rest()" />
        </div>
        <Remarks :rod="rod" :pin="pin" :minutes="now.minutes" />
      </div>
    </div>`,
};
