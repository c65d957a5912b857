import { Spans, plain, sending } from "/static/shared.js";

const TYPING_MS = 400;

export default {
  mixins: [sending],
  components: { Spans },
  props: { id: String, label: String, columns: Array, value: Array, wrong: Array, refused: String },
  data() {
    return { local: this.withBlank(this.value), pasted: 0, waiting: [] };
  },
  watch: {
    version() {
      if (!this.dirty) this.local = this.withBlank(this.value);
    },
    heard() {
      if (!this.pasted || this.heard < this.pasted) return;
      this.pasted = 0;
      this.local = this.withBlank(this.value);
      for (const edit of this.waiting.splice(0)) this.inTurn(edit);
    },
  },
  methods: {
    // A row is [its number, which the server knows it by, its cells]. The last is always free.
    withBlank(rows) {
      const copy = rows.map(([number, cells]) => [number, [...cells]]);
      if (!copy.length || copy.at(-1)[1].some((cell) => cell !== ""))
        copy.push([Math.max(-1, ...copy.map(([number]) => number)) + 1, this.columns.map(() => "")]);
      return copy;
    },
    name(row, column) {
      return `${plain(this.columns[column].label)}, row ${row + 1}`;
    },
    // The server lays out a paste. An edit that was sent before its answer would undo it.
    inTurn(edit) {
      if (this.pasted) this.waiting.push(edit);
      else edit();
    },
    put(row, column, text) {
      const at = Math.min(row, this.local.length - 1);
      this.local[at][1][column] = text;
      if (at === this.local.length - 1) this.local = this.withBlank(this.local);
    },
    type(row, column, text) {
      if (this.pasted) this.put(row, column, text);
      this.inTurn(() => {
        this.put(row, column, text);
        this.later(TYPING_MS);
      });
    },
    remove(row) {
      const [number] = this.local[row];
      this.inTurn(() => {
        this.local = this.withBlank(this.local.filter(([other]) => other !== number));
        this.send();
      });
    },
    paste(event, row, column) {
      const text = event.clipboardData.getData("text/plain");
      if (!/[\t\n]/.test(text)) return;
      event.preventDefault();
      this.inTurn(() => {
        this.send({ paste: [Math.min(row, this.local.length - 1), column, text] });
        this.pasted = this.sent;
      });
    },
    move(event, row, column) {
      const next = this.$el.querySelector(`[data-at="${row} ${column}"]`);
      if (!next) return this.flush();
      event.preventDefault();
      next.focus();
      next.select();
    },
  },
  template: `
    <div :id="id" class="cells" :class="{ dirty }">
      <div class="scrolls">
        <table :aria-label="label">
          <thead><tr>
            <th v-for="column in columns" :class="column.kind" :title="column.help">
              <Spans :parts="column.label" /> <span class="unit">{{ column.unit }}</span>
            </th>
            <td></td>
          </tr></thead>
          <tbody>
            <tr v-for="([number, cells], row) in local" :key="number">
              <td v-for="(column, at) in columns" :class="column.kind">
                <input type="text" :value="cells[at]" :data-at="row + ' ' + at" :aria-label="name(row, at)"
                       :aria-invalid="wrong[0] === number && (wrong[1] ?? at) === at" autocomplete="off"
                       spellcheck="false" :list="column.choices.length ? id + '-' + at : null"
                       :placeholder="row < local.length - 1 ? column.placeholder : ''"
                       @input="type(row, at, $event.target.value)" @blur="flush" @paste="paste($event, row, at)"
                       @keydown.enter="move($event, row + 1, at)"
                       @keydown.down="column.choices.length || move($event, row + 1, at)"
                       @keydown.up="column.choices.length || move($event, row - 1, at)" />
              </td>
              <td class="end">
                <button v-if="row < local.length - 1" type="button" :aria-label="'Remove row ' + (row + 1)"
                        @click="remove(row)">×</button>
              </td>
            </tr>
          </tbody>
        </table>
      </div>
      <datalist v-for="(column, at) in columns" :id="id + '-' + at">
        <option v-for="choice in column.choices" :value="choice" />
      </datalist>
      <p v-show="refused" class="refusal" role="alert">{{ refused }}</p>
      <p v-show="error" class="refusal">{{ error }}</p>
    </div>`,
};
