import { Spans, plain, sending } from "/static/shared.js";

const TYPING_MS = 400;

export default {
  mixins: [sending],
  components: { Spans },
  props: {
    id: String, title: Array, every: String, lines: Array, heads: Array, value: Array, wrong: Array,
    said: Array, refused: String,
  },
  // What is typed covers the file's value until the server has it and the cell is left.
  data: () => ({ local: {}, unsent: {}, focused: "" }),
  watch: {
    version() {
      if (!this.dirty) this.local = {};
    },
    dirty: "uncover",
    focused: "uncover",
  },
  methods: {
    plain,
    uncover() {
      if (!this.dirty) this.local = this.focused in this.local ? { [this.focused]: this.local[this.focused] } : {};
    },
    type(row, head, text) {
      this.local[`${row} ${head}`] = text;
      this.unsent[`${row} ${head}`] = [row, head, text];
      this.later(TYPING_MS);
    },
    send(more = {}) {
      sending.methods.send.call(this, { edits: Object.values(this.unsent), ...more });
      this.unsent = {};
    },
    paste(event, row, column) {
      const text = event.clipboardData.getData("text/plain");
      if (!/\s/.test(text.replace(/^ +/, "").trimEnd())) return;
      event.preventDefault();
      this.send({ paste: [row, column, text] });
    },
    move(event, row, column, step) {
      this.flush();
      for (let at = row + step; at >= 0 && at < this.lines.length; at += step) {
        const next = this.$el.querySelector(`[data-at="${at} ${column}"]`);
        if (!next) continue;
        event.preventDefault();
        next.focus();
        return next.select();
      }
    },
    takes(row, column) {
      const line = this.lines[row];
      return (column ? line.each : line.one || this.heads.length === 1) || this.value[row][column] !== "";
    },
    hint(row, column) {
      if (column) return this.value[row][0];
      return this.value[row].some((cell) => cell !== "") ? "" : this.lines[row].placeholder;
    },
  },
  template: `
    <div :id="id" class="cells matrix" :class="{ dirty }">
      <div class="scrolls">
        <table :aria-label="plain(title)">
          <thead><tr>
            <th class="line"><Spans :parts="title" /></th>
            <template v-for="(head, column) in heads" :key="head">
              <th v-if="head || every" class="number" :class="{ every: !column }">{{ head || every }}</th>
            </template>
          </tr></thead>
          <tbody>
            <tr v-for="(line, row) in lines">
              <th scope="row" class="line" :title="line.help">
                <Spans :parts="line.label" /> <span class="unit">{{ line.unit }}</span>
              </th>
              <template v-for="(head, column) in heads" :key="head">
                <td v-if="head || every" class="number" :class="{ shut: !takes(row, column), every: !column }">
                  <input v-if="takes(row, column)" type="text" autocomplete="off" spellcheck="false"
                         :value="local[row + ' ' + head] ?? value[row][column]" :placeholder="hint(row, column)"
                         :data-at="row + ' ' + column" :aria-label="plain(line.label) + ', ' + (head || every)"
                         :aria-invalid="wrong[0] === row && (wrong[1] ?? head) === head"
                         @input="type(row, head, $event.target.value)" @paste="paste($event, row, column)"
                         @focus="focused = row + ' ' + head" @blur="flush(); focused = ''"
                         @keydown.enter="move($event, row, column, 1)" @keydown.down="move($event, row, column, 1)"
                         @keydown.up="move($event, row, column, -1)" />
                </td>
              </template>
            </tr>
          </tbody>
        </table>
      </div>
      <p v-show="refused" class="refusal" role="alert">{{ refused }}</p>
      <p v-show="error" class="refusal">{{ error }}</p>
      <p v-show="said.length" class="muted said" role="status"><Spans :parts="said" /></p>
    </div>`,
};
