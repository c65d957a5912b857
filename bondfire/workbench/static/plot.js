// Curves that follow a moving time. Plain SVG, since several are redrawn in every frame.
import { measured, path } from "/static/heat.js";
import { Spans, plain } from "/static/shared.js";

const [LEFT, RIGHT, TOP, BOTTOM] = [34, 12, 8, 19];
const DECADES = [0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000];

function ticksOf({ min = 0, max, log, ticks }, most) {
  if (ticks) return ticks;
  if (log) return DECADES.filter((one, at) => one >= min && one <= max && (most > 5 || !(at % 2)));
  const step = [0.1, 0.25, 0.5, 1, 10, 20, 50, 100, 200, 400, 500, 1000].find((one) => max / one <= most) ?? max;
  return Array.from({ length: Math.floor(max / step + 1e-9) + 1 }, (_, at) => +(at * step).toFixed(2));
}

// An axis is {max, min, log, ticks, title}, and a curve {points, colour, name, dashed, thin, filled, dot}.
export const Plot = {
  mixins: [measured],
  components: { Spans },
  props: { title: Array, x: Object, y: Object, curves: Array, cursor: Number, dotsAt: Number },
  emits: ["pick"],
  computed: {
    label() {
      return `${plain(this.title)}, against ${this.x.title}`;
    },
    shown() {
      return this.curves.filter(({ points }) => points.length);
    },
    xTicks() {
      return ticksOf(this.x, this.width / 42);
    },
    yTicks() {
      return ticksOf(this.y, Math.max(2, this.height / 24));
    },
    floor() {
      return this.height - BOTTOM;
    },
    grid() {
      const upright = this.xTicks.map((one) => `M${this.across(one)} ${TOP}V${this.floor}`);
      return [...upright, ...this.yTicks.map((one) => `M${LEFT} ${this.up(one)}H${this.width - RIGHT}`)].join("");
    },
    lines() {
      return this.shown.map((curve) => {
        const points = curve.points.filter(([x]) => x <= this.x.max + 1e-6).map(([x, y]) => [this.across(x), this.up(y)]);
        return { ...curve, d: path(points), under: curve.filled && path(points, `V${this.floor}H${LEFT}Z`) };
      });
    },
  },
  methods: {
    across(x) {
      return LEFT + ((this.width - LEFT - RIGHT) * x) / this.x.max;
    },
    // On a log scale, all that is below the axis lies on it.
    up(y) {
      const { min = 0, max, log } = this.y;
      const share = log ? Math.log(Math.max(y, min) / min) / Math.log(max / min) : y / max;
      return this.floor - share * (this.floor - TOP);
    },
    pick(event) {
      const x = event.clientX - this.$refs.frame.getBoundingClientRect().left;
      this.$emit("pick", (this.x.max * (x - LEFT)) / (this.width - LEFT - RIGHT));
    },
  },
  template: `
    <figure class="chart plot">
      <figcaption class="row spread">
        <span class="title"><Spans :parts="title" /></span>
        <span class="legend">
          <span v-for="one in shown.filter(({ name }) => name)" class="key" :class="{ dashed: one.dashed, thin: one.thin }"
                :style="{ '--key': one.colour }"><Spans :parts="one.name" /></span>
        </span>
      </figcaption>
      <div ref="frame" class="drawn">
        <svg v-if="width" role="img" :aria-label="label" @click="pick">
          <path class="grid" :d="grid" />
          <text v-for="one in xTicks" :x="across(one)" :y="height - 4" text-anchor="middle">{{ one }}</text>
          <text v-for="one in yTicks" :x="${LEFT - 4}" :y="up(one) + 4" text-anchor="end">{{ (y.log && one === y.min ? "≤" : "") + one }}</text>
          <path v-if="cursor !== undefined" class="part cursor" :d="'M' + across(cursor) + ' ${TOP}V' + floor" />
          <template v-for="one in lines">
            <path v-if="one.under" :d="one.under" :fill="one.colour" opacity="0.14" />
            <path :d="one.d" fill="none" :stroke="one.colour" :stroke-width="one.thin ? 1 : 2" :stroke-dasharray="one.dashed ? '5 4' : null" />
            <circle v-if="one.dot != null" :cx="across(dotsAt)" :cy="up(one.dot)" r="4" :fill="one.colour" stroke="white" />
          </template>
        </svg>
      </div>
      <span class="axis">{{ x.title }}</span>
    </figure>`,
};
