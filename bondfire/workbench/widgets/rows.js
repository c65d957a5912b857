import { Spans } from "/static/shared.js";

export default {
  components: { Spans },
  props: { label: String, header: Array, rows: Array, align: String, picks: Boolean },
  emits: ["pick"],
  methods: {
    side(column) {
      return { r: "right", c: "centre", L: "prose" }[this.align[column]] ?? "left";
    },
  },
  template: `
    <div class="scrolls" role="region" tabindex="0" :aria-label="label">
      <table class="rows" :class="{ picks }">
        <thead><tr>
          <component v-for="(parts, column) in header" :is="parts[0]?.[0] ? 'th' : 'td'" :class="side(column)">
            <Spans :parts="parts" />
          </component>
        </tr></thead>
        <tbody>
          <tr v-for="(row, index) in rows" @click="picks && $emit('pick', index)">
            <td v-for="([parts, mark, span], column) in row" :class="[side(column), mark]" :colspan="span">
              <button v-if="picks && !column" type="button" class="as-link"><Spans :parts="parts" /></button>
              <Spans v-else :parts="parts" />
            </td>
          </tr>
        </tbody>
      </table>
    </div>`,
};
