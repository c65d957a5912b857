const VIEWS = {
  resistance: {
    button: "Resistance", title: "Model − table, in kN", unit: "kN", flag: ["θ", "its temperatures miss"],
    sides: { unsafe: "unsafe: stronger", safe: "safe: weaker", within: "within ±0.05 kN", zero: "both are zero" },
  },
  temperature: {
    button: "Temperature", title: "Largest deviation along the bond, in %", unit: "%", flag: ["↗", "no steady decrease"],
    sides: { unsafe: "unsafe: colder", safe: "safe: hotter", within: "within ±10 %" },
  },
};
const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export default {
  props: { sizes: Array, times: Array, steps: Object, cells: Object, chosen: String },
  emits: ["pick"],
  data: () => ({ view: "resistance", VIEWS }),
  computed: {
    diameters() {
      const all = this.sizes.map(([diameter]) => diameter);
      return [...new Set(all)].map((diameter) => [diameter, all.filter((one) => one === diameter).length]);
    },
    hasFlag() {
      return Object.values(this.cells).some((cell) => cell[this.view].flag);
    },
  },
  methods: {
    key(column, line) {
      return [...this.sizes[column], this.times[line]].join(" ");
    },
    cell(column, line) {
      return this.cells[this.key(column, line)]?.[this.view];
    },
    starts(column) {
      return this.sizes[column][0] !== this.sizes[column - 1]?.[0];
    },
    // To the next row that was judged. Home and End come in from outside the map.
    move(event, column, line) {
      let step = MOVES[event.key];
      if (event.key === "Home") [column, step] = [-1, [1, 0]];
      if (event.key === "End") [column, step] = [this.sizes.length, [-1, 0]];
      if (!step || event.altKey) return;
      event.preventDefault();
      while (this.sizes[(column += step[0])] && this.times[(line += step[1])]) {
        const next = this.$el.querySelector(`[data-row="${this.key(column, line)}"]`);
        if (next) return next.focus(), next.click();
      }
    },
  },
  template: `
    <div class="card rowmap">
      <div class="row spread">
        <h2>{{ VIEWS[view].title }}</h2>
        <div class="row views" role="group" aria-label="What the map shows">
          <button v-for="(one, name) in VIEWS" type="button" class="button" :aria-pressed="view === name"
                  @click="view = name">{{ one.button }}</button>
        </div>
      </div>
      <table role="grid" aria-label="The rows of Table A.1. The arrow keys move between them.">
        <thead>
          <tr>
            <th scope="row">d <span class="unit">mm</span></th>
            <th v-for="[diameter, count] in diameters" :colspan="count" class="starts diameter">{{ diameter }}</th>
          </tr>
          <tr>
            <th scope="row">h<sub>ef</sub> <span class="unit">mm</span></th>
            <th v-for="([, hef], column) in sizes" scope="col" class="hef" :class="{ starts: starts(column) }">{{ hef }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(minutes, line) in times">
            <th scope="row">{{ minutes }} <span class="unit">min</span></th>
            <td v-for="(_, column) in sizes" :class="{ starts: starts(column) }">
              <button v-if="cell(column, line)" type="button" class="spot" :data-row="key(column, line)"
                      :data-side="cell(column, line).side" :data-depth="cell(column, line).depth"
                      :aria-label="cell(column, line).label" :title="cell(column, line).label"
                      :aria-current="key(column, line) === chosen" :tabindex="key(column, line) === chosen ? 0 : -1"
                      @click="$emit('pick', key(column, line))" @keydown="move($event, column, line)">
                <i class="shape"></i>{{ cell(column, line).text }}<b class="flag">{{ cell(column, line).flag }}</b>
              </button>
              <span v-else class="unjudged" title="Not judged">?</span>
            </td>
          </tr>
        </tbody>
      </table>
      <div class="legend">
        <span v-for="(words, side) in VIEWS[view].sides" :data-side="side"><i class="shape"></i> {{ words }}</span>
        <span v-if="hasFlag"><b>{{ VIEWS[view].flag[0] }}</b> {{ VIEWS[view].flag[1] }}</span>
        <span v-if="Object.keys(cells).length < sizes.length * times.length"><b>?</b> not judged</span>
        <span class="muted">Darker beyond {{ steps[view].join(" and ") }} {{ VIEWS[view].unit }}</span>
      </div>
    </div>`,
};
