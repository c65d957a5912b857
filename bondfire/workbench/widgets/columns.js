export default {
  props: { sheets: Array, sheet: String, header: Number, quantities: Array, rows: Array },
  emits: ["pick", "sheet"],
  template: `
    <div v-if="rows" class="stack">
      <div class="row">
        <label v-if="sheets.length > 1" class="row">Sheet
          <select @change="$emit('sheet', $event.target.value)">
            <option v-for="name in sheets" :value="name" :selected="name === sheet">{{ name }}</option>
          </select>
        </label>
        <span v-if="header" class="muted">The headings are in row {{ header }}. Check what each column is read as.</span>
      </div>
      <div v-if="rows.length" class="scrolls">
        <table class="rows" aria-label="Columns">
          <thead><tr>
            <th class="right">No.</th><th>Heading</th><th :colspan="rows[0].values.length || 1">First values</th>
            <th>Read as</th><th>Unit</th>
          </tr></thead>
          <tbody>
            <tr v-for="row in rows" :key="sheet + row.number" :class="{ unverified: row.could, unread: !row.key }">
              <td class="right">{{ row.number }}</td>
              <td class="heading">{{ row.heading }}</td>
              <td v-for="value in row.values.length ? row.values : ['']" class="sample">{{ value }}</td>
              <td>
                <select :data-column="row.number" :aria-label="'Read as: ' + row.heading" :value="row.key"
                        :class="{ unset: !row.key }" @change="$emit('pick', row.number, $event.target.value, '')">
                  <option value="">{{ row.could ? row.could + "?" : "–" }}</option>
                  <option v-for="[key, title] in quantities" :value="key">{{ title }}</option>
                </select>
              </td>
              <td>
                <label v-if="row.hasUnit">
                  <input type="text" size="7" :value="row.unit" :placeholder="row.stated" :aria-label="'Unit of ' + row.heading"
                         @change="$emit('pick', row.number, row.key, $event.target.value)" />
                </label>
              </td>
            </tr>
          </tbody>
        </table>
      </div>
    </div>`,
};
