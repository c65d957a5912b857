// The register: a row for each listed case, whose mark and count are typed here, then the spreadsheet's rows.
import { Spans, sending } from "/static/shared.js";

const TYPING_MS = 500;

export default {
  mixins: [sending],
  components: { Spans },
  // A row of value is [path, mark, count]. json holds what is shown beside them, and the further rows.
  props: { id: String, value: Array, json: String, wrong: Array, state: String },
  emits: ["remove", "open"],
  data() {
    return { local: this.value.map((row) => [...row]) };
  },
  computed: {
    rows() {
      return JSON.parse(this.json);
    },
  },
  watch: {
    version() {
      const isOther = String(this.local.map(([path]) => path)) !== String(this.value.map(([path]) => path));
      if (isOther || !this.dirty) this.local = this.value.map((row) => [...row]);
    },
  },
  methods: {
    type(row, column, text) {
      this.local[row][column] = text;
      this.later(TYPING_MS);
    },
    move(row, column) {
      this.flush();
      this.$el.querySelector(`[data-at="${row} ${column}"]`)?.focus();
    },
  },
  template: `
    <div :id="id" class="register" :class="{ dirty }" :data-shown="state">
      <div class="scrolls">
        <table class="rows" aria-label="Register of fastenings">
          <thead><tr>
            <th class="right">No.</th><th>Fastening</th><th class="right">Count</th><th>Verdict</th>
            <th class="right">Utilisation</th><th>Governed by</th><th class="right">Fire</th><td></td>
          </tr></thead>
          <tbody v-for="(row, at) in rows">
            <tr>
              <td class="right muted">{{ at + 1 }}</td>
              <td class="named">
                <input v-if="local[at]" type="text" :value="local[at][1]" :placeholder="row.name" :data-at="at + ' 1'"
                       :aria-label="'Name of no. ' + (at + 1)" :aria-invalid="wrong[0] === at && wrong[1] === 'name'"
                       autocomplete="off" @input="type(at, 1, $event.target.value)" @blur="flush"
                       @keydown.enter="move(at + 1, 1)" />
                <span v-else class="result">{{ row.name }}</span>
                <a v-if="row.address" :href="row.address">{{ row.source }}</a>
                <span v-else-if="local[at]" class="muted">{{ row.source }}</span>
                <button v-else type="button" class="as-link" @click="$emit('open', at)">{{ row.source }}</button>
              </td>
              <td class="right count">
                <input v-if="local[at]" type="text" :value="local[at][2]" placeholder="1" :data-at="at + ' 2'"
                       :aria-label="'Count of no. ' + (at + 1)" :aria-invalid="wrong[0] === at && wrong[1] === 'count'"
                       autocomplete="off" @input="type(at, 2, $event.target.value)" @blur="flush"
                       @keydown.enter="move(at + 1, 2)" />
                <span v-else class="result">{{ row.count }}</span>
              </td>
              <td class="result">
                <span v-if="row.status" class="badge" :class="row.mark">{{ row.status }}</span>
                <small v-if="row.warnings" class="warning">{{ row.warnings }}</small>
              </td>
              <td class="right result used">
                <strong>{{ row.utilisation }}</strong>
                <span v-if="row.share != null" class="meter" :class="row.mark"><i :style="{ width: 100 * row.share + '%' }"></i></span>
              </td>
              <td class="result governs">{{ row.mode }}<small class="muted">{{ row.load }}</small></td>
              <td class="right result">{{ row.fire }}</td>
              <td class="end">
                <button v-if="local[at]" type="button" :aria-label="'Remove no. ' + (at + 1)" title="Remove from the project"
                        @click="$emit('remove', { at, path: local[at][0] })">×</button>
              </td>
            </tr>
            <tr v-for="parts in row.reasons" class="reason">
              <td></td><td colspan="7" class="result" :class="row.mark"><Spans :parts="parts" /></td>
            </tr>
          </tbody>
        </table>
      </div>
      <p v-show="error" class="refusal">{{ error }}</p>
    </div>`,
};
