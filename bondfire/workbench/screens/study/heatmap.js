// Diameter by depth, as one table: a cell is no component, so that thousands stay quick.
import { h } from "vue";

// Up to the accent colour in equal steps of CIELAB lightness. A resistance must not look like a temperature.
const STOPS = ["f1f6fb", "cfdef0", "acc7e5", "87b0da", "5e9ace", "4c82b4", "3b6b9b", "295583", "17406b"].map((hex) =>
  [0, 2, 4].map((at) => parseInt(hex.slice(at, at + 2), 16)),
);
const REST_MS = 900; // left to the user between two drawings of a study that fills
const MOVES = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };

function colours(share) {
  const place = Math.min(share, 1) * (STOPS.length - 1);
  const low = Math.min(Math.floor(place), STOPS.length - 2);
  const rgb = STOPS[low].map((value, at) => Math.round(value + (place - low) * (STOPS[low + 1][at] - value)));
  const [r, g, b] = rgb.map((value) => ((value / 255 + 0.055) / 1.055) ** 2.4);
  return `background: rgb(${rgb}); color: ${0.2126 * r + 0.7152 * g + 0.0722 * b > 0.179 ? "black" : "white"}`;
}

export default {
  // A cell is [state, text, mark, share of the scale, tooltip], or null where the study has none.
  props: { json: String, chosen: Array, label: String, serial: Number },
  emits: ["pick", "open", "ready"],
  data: () => ({ pending: null }),
  computed: {
    map() {
      return Object.freeze(JSON.parse(this.json));
    },
    at() {
      const [diameter, depth] = this.pending ?? this.chosen;
      return [this.map.depths.indexOf(depth), this.map.diameters.indexOf(diameter)];
    },
  },
  mounted() {
    this.rest();
  },
  watch: {
    serial() {
      this.rest();
    },
    chosen(size) {
      if (String(size) === String(this.pending) || !this.$el.contains(document.activeElement)) this.pending = null;
    },
  },
  methods: {
    // The server sends more cells only after this, so a slow browser never falls behind.
    rest() {
      const [serial, start] = [this.serial, performance.now()];
      requestAnimationFrame(() =>
        setTimeout(() => setTimeout(() => this.$emit("ready", serial), REST_MS + performance.now() - start)),
      );
    },
    size(row, column) {
      return [this.map.diameters[column], this.map.depths[row]];
    },
    pick(row, column) {
      this.pending = this.size(row, column);
      this.$emit("pick", { size: this.pending });
      this.$el.querySelector(`[data-at="${row} ${column}"]`).focus();
    },
    click(event, isDouble) {
      const at = event.target.closest("[data-at]")?.dataset.at.split(" ").map(Number);
      if (at) isDouble ? this.$emit("open", { size: this.size(...at) }) : this.pick(...at);
    },
    key(event) {
      const { cells, diameters } = this.map;
      if (event.key === "Enter") return this.$emit("open", { size: this.size(...this.at) });
      const far = { Home: [0, -1, diameters.length], End: [0, 1, diameters.length], PageUp: [-1, 0, 10], PageDown: [1, 0, 10] };
      const [down, right, steps = 1] = MOVES[event.key] ?? far[event.key] ?? [];
      if (down === undefined) return;
      event.preventDefault();
      let [row, column] = this.at;
      let found = null;
      for (let left = steps; left && cells[(row += down)]?.[(column += right)] !== undefined; )
        if (cells[row][column]) [found, left] = [[row, column], left - 1];
      if (found) this.pick(...found);
    },
    cell(one, row, column) {
      if (!one) return h("td");
      const [state, text, mark, share, title] = one;
      const isChosen = row === this.at[0] && column === this.at[1];
      const style = share === null ? "" : colours(share);
      const own = { "data-at": `${row} ${column}`, "aria-selected": isChosen, tabindex: isChosen ? 0 : -1 };
      return h("td", { class: state, style, title, ...own }, mark ? [text, h("i", mark)] : text);
    },
  },
  render() {
    const { diameters, depths, cells, top } = this.map;
    const head = [h("th", { scope: "col" }, ["h", h("sub", "ef"), " in mm"])];
    const rows = cells.map((line, row) =>
      h("tr", [h("th", { scope: "row" }, String(depths[row])), ...line.map((one, column) => this.cell(one, row, column))]),
    );
    const events = { onKeydown: this.key, onClick: (event) => this.click(event), onDblclick: (event) => this.click(event, true) };
    const gradient = `background: linear-gradient(to right, ${STOPS.map((rgb) => `rgb(${rgb})`)})`;
    return h("div", { class: "heatmap" }, [
      h("div", { class: "scrolls" }, [
        h("table", { role: "grid", "aria-label": this.label, style: `--rows: ${depths.length}`, ...events }, [
          h("thead", h("tr", [...head, ...diameters.map((one) => h("th", { scope: "col" }, `d = ${one}`))])),
          h("tbody", rows),
        ]),
      ]),
      h("div", { class: "row scale" }, top ? ["0", h("span", { class: "ramp", style: gradient }), `${top} kN`] : []),
    ]);
  },
};
