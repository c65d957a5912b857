import { h } from "vue";

const STEP_MM = 5;
const CLICK_PX = 4;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

// Pairs [text, style] as nodes. Firefox knows no baseline-shift, so each subscript moves down and back.
const tspans = (parts) =>
  parts.map(([text, style], at) => {
    const dy = 0.6 * ((style === "sub") - (parts[at - 1]?.[1] === "sub"));
    return h("tspan", { dy, "font-size": style === "sub" ? "78%" : null }, text);
  });

export default {
  props: { size: Array, strokes: Array, grips: Array, heard: Number, label: String, refusal: String },
  emits: ["gesture", "sized"],
  data: () => ({ sent: 0, drag: null, waiting: null, typing: null, hint: "" }),
  watch: {
    heard() {
      if (this.waiting && this.heard >= this.sent) this.send(...this.waiting);
    },
  },
  mounted() {
    this.sent = this.heard;
    this.observer = new ResizeObserver(() => this.$emit("sized", Math.round(this.$el.clientWidth)));
    this.observer.observe(this.$el);
  },
  unmounted() {
    this.observer.disconnect();
  },
  methods: {
    send(grip, action, more = {}) {
      this.waiting = null;
      this.$emit("gesture", { number: ++this.sent, view: grip.view, part: grip.part, action, ...more });
    },
    down(event, grip) {
      if (event.button) return;
      // The sheet takes the pointer, since a grip is drawn anew as it moves.
      this.$refs.sheet.setPointerCapture(event.pointerId);
      this.drag = { grip, from: [event.clientX, event.clientY], by: null };
    },
    move(event) {
      const { grip, from, by } = this.drag ?? {};
      if (!grip?.moves) return;
      const px = [event.clientX - from[0], from[1] - event.clientY];
      if (!by && Math.hypot(...px) < CLICK_PX) return;
      const mmAPx = this.size[0] / this.$refs.sheet.getBoundingClientRect().width / grip.scale;
      const now = px.map((one, axis) => grip.moves[axis] * STEP_MM * Math.round((one * mmAPx) / STEP_MM));
      if (String(now) === String(by)) return;
      this.drag.by = now;
      if (this.heard < this.sent) this.waiting = [grip, "drag", { by: now }];
      else this.send(grip, "drag", { by: now });
    },
    up() {
      const { grip, by } = this.drag ?? {};
      this.drag = null;
      if (by) this.send(grip, "drop", { by });
      else if (grip) this.press(grip);
    },
    abandon() {
      const { grip, by } = this.drag ?? {};
      this.drag = null;
      if (by) this.send(grip, "drop", { by: [0, 0] });
    },
    press(grip) {
      if (grip.presses) this.send(grip, "press");
      if (grip.value === undefined) return;
      this.typing = grip;
      this.$nextTick(() => {
        this.$refs.entry.value = grip.value;
        this.$refs.entry.focus();
        this.$refs.entry.select();
      });
    },
    endTyping(keeps, returns) {
      const grip = this.typing;
      if (!grip) return;
      const text = this.$refs.entry.value;
      this.typing = null;
      if (keeps && text !== grip.value) this.send(grip, "type", { text });
      if (returns) this.$el.querySelector(`[data-grip="${grip.key}"]`)?.focus();
    },
    key(event, grip) {
      const way = ARROWS[event.key]?.map((one, axis) => one * (grip.moves?.[axis] ?? 0));
      if (way?.some(Boolean)) this.send(grip, "nudge", { by: way.map((one) => one * (event.shiftKey ? 1 : STEP_MM)) });
      else if (event.key === "Enter" || event.key === " ") this.press(grip);
      else if (["Delete", "Backspace"].includes(event.key) && grip.removes) this.send(grip, "remove");
      else if (event.key === "Escape") this.abandon();
      else return;
      event.preventDefault();
    },
    outline({ at: [x, y], to, radius, text, upright }) {
      if (radius) return h("circle", { cx: x, cy: y, r: Math.max(2.2, radius + 1) });
      const letters = text ? 0.78 * text.length + 0.9 : 0;
      const [halfX, halfY] = to ? [1.4, 1.4] : upright ? [2, letters] : [letters, 2];
      const [toX, toY] = to ?? [x, y];
      const [width, height] = [Math.abs(toX - x) + 2 * halfX, Math.abs(toY - y) + 2 * halfY];
      return h("rect", { x: Math.min(x, toX) - halfX, y: Math.min(y, toY) - halfY, width, height, rx: 0.7 });
    },
    grip(grip) {
      const explain = () => (this.hint = `${grip.label}. ${grip.hint}`);
      const forget = () => (this.hint = "");
      const attributes = {
        key: grip.key,
        class: ["grip", grip.part.split("-")[0], { figure: grip.text, held: this.drag?.grip.key === grip.key }],
        "data-grip": grip.key,
        "data-moves": grip.moves?.join(""),
        tabindex: 0,
        role: "button",
        "aria-label": grip.label,
        "aria-description": grip.hint,
        onPointerdown: (event) => this.down(event, grip),
        onKeydown: (event) => this.key(event, grip),
        onPointerenter: explain,
        onFocus: explain,
        onPointerleave: forget,
        onBlur: forget,
      };
      return h("g", attributes, [this.outline(grip)]);
    },
    entry() {
      const [left, top] = this.typing.at.map((mm, axis) => `${(100 * mm) / this.size[axis]}%`);
      return h("input", {
        ref: "entry",
        type: "text",
        "aria-label": `${this.typing.label}, in mm`,
        style: { left: `clamp(34px, ${left}, 100% - 34px)`, top },
        onBlur: () => this.endTyping(true, false),
        onKeydown: (event) => {
          if (event.key !== "Enter" && event.key !== "Escape") return;
          event.preventDefault();
          this.endTyping(event.key === "Enter", true);
        },
      });
    },
  },
  render() {
    const strokes = this.strokes.map(([tag, attributes, parts]) => h(tag, attributes, tspans(parts)));
    const sheet = {
      ref: "sheet",
      viewBox: `0 0 ${this.size.join(" ")}`,
      role: this.grips.length ? "group" : "img",
      "aria-label": this.label,
      onPointermove: this.move,
      onPointerup: this.up,
      onPointercancel: this.abandon,
    };
    const usual = "Drag a fastener or an edge. Click a figure to type it, or a face to heat it. Lengths in mm.";
    return h("div", { class: ["sketch", { dirty: this.heard < this.sent || this.waiting }] }, [
      h("div", { class: "sheet" }, [
        h("svg", sheet, [h("g", { class: "strokes" }, strokes), h("g", this.grips.map(this.grip))]),
        this.typing && this.entry(),
      ]),
      this.grips.length > 0 &&
        h("p", { class: ["hint", this.refusal ? "refusal" : "muted"] }, this.refusal || this.hint || usual),
    ]);
  },
};
