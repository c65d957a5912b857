import { Spans, plain, sending } from "/static/shared.js";

const TYPING_MS = 300;
const DRAGGING_MS = 40;

export default {
  mixins: [sending],
  components: { Spans },
  props: {
    id: String, label: Array, kind: String, unit: String, help: Array, placeholder: String,
    choices: Array, value: null, required: Boolean, slider: Array, step: Number,
  },
  data() {
    return { local: this.value, helped: false, lastDrag: 0 };
  },
  computed: {
    name() {
      return plain(this.label);
    },
    number() {
      return parseFloat(String(this.local || this.placeholder).replace(",", "."));
    },
    options() {
      const known = this.choices.some(([value]) => value === this.local) || this.local === "";
      return known ? this.choices : [...this.choices, [this.local, this.local]];
    },
    common() {
      const id = `${this.id}-input`;
      return { id, "aria-invalid": !!this.error, "aria-describedby": `${this.id}-error ${this.id}-help` };
    },
  },
  watch: {
    version() {
      if (!this.dirty) this.local = this.value;
    },
  },
  methods: {
    type(event) {
      this.local = event.target.value;
      this.later(TYPING_MS);
    },
    // A row or a column of a spreadsheet is a list. Semicolons part it, since its numbers may have commas.
    paste(event) {
      const cells = event.clipboardData.getData("text/plain").split(/[\t\r\n]/).map((cell) => cell.trim()).filter(Boolean);
      if (cells.length < 2 || !["numbers", "words"].includes(this.kind)) return;
      event.preventDefault();
      const input = event.target;
      input.setRangeText(cells.join("; "), input.selectionStart, input.selectionEnd, "end");
      this.choose(input.value);
    },
    choose(value) {
      this.local = value;
      this.send();
    },
    toggle(value, on) {
      this.choose(this.choices.map(([one]) => one).filter((one) => (one === value ? on : this.local.includes(one))));
    },
    drag(event) {
      this.local = event.target.value;
      const wait = this.lastDrag + DRAGGING_MS - performance.now();
      if (wait > 0) return this.later(wait);
      this.lastDrag = performance.now();
      this.send();
    },
    nudge(event, steps) {
      if (!this.step || Number.isNaN(this.number)) return;
      event.preventDefault();
      this.choose(String(+(this.number + steps * this.step).toPrecision(12)));
    },
  },
  template: `
    <div :id="id" class="field" :class="[kind, { dirty, refused: error }]">
      <span class="name">
        <component :is="kind === 'several' ? 'span' : 'label'" :for="kind === 'several' ? null : id + '-input'">
          <Spans :parts="label" />
        </component>
        <button v-if="help.length" type="button" class="why" :aria-expanded="helped" tabindex="-1"
                aria-label="Help" @click="helped = !helped">?</button>
      </span>
      <input v-if="kind === 'switch'" v-bind="common" type="checkbox" :checked="local"
             @change="choose($event.target.checked)" />
      <span v-else-if="kind === 'several'" class="ticks" role="group" :aria-label="name">
        <label v-for="[value, text] in choices" :key="value">
          <input type="checkbox" :checked="local.includes(value)" @change="toggle(value, $event.target.checked)" />
          {{ text }}
        </label>
      </span>
      <select v-else-if="kind === 'choice'" v-bind="common" :class="{ unset: local === '' }"
              @change="choose($event.target.value)">
        <option v-if="!required || local === ''" value="" :selected="local === ''">{{ placeholder || "–" }}</option>
        <option v-for="[value, text] in options" :value="value" :selected="value === local">{{ text }}</option>
      </select>
      <textarea v-else-if="kind === 'prose'" v-bind="common" rows="4" :value="local" @input="type" @blur="flush" />
      <span v-else class="entry">
        <input v-bind="common" type="text" :value="local" :placeholder="placeholder" autocomplete="off"
               spellcheck="false" :list="choices.length ? id + '-list' : null" @input="type" @blur="flush"
               @keydown.enter="flush" @keydown.up="nudge($event, 1)" @keydown.down="nudge($event, -1)"
               @keydown.f1.prevent="helped = !helped" @paste="paste" />
        <span v-if="unit" class="unit">{{ unit }}</span>
        <datalist v-if="choices.length" :id="id + '-list'">
          <option v-for="[value, text] in choices" :value="value">{{ text === value ? "" : text }}</option>
        </datalist>
      </span>
      <input v-if="slider" type="range" :min="slider[0]" :max="slider[1]" :step="step || 1" :value="number"
             :aria-label="'Slider: ' + name" @input="drag" />
      <p :id="id + '-error'" v-show="error" class="refusal">{{ error }}</p>
      <p :id="id + '-help'" v-show="helped" class="help"><Spans :parts="help" /></p>
    </div>`,
};
