export default {
  props: { stages: Array, rows: Array, limit: Number },
  emits: ["pick"],
  methods: {
    about(bar) {
      return [bar.load, bar.forces].filter(Boolean).join(": ");
    },
  },
  template: `
    <div class="bars">
      <table v-if="rows?.length" aria-label="Utilisation">
        <thead><tr><th>Failure mode</th><th v-for="stage in stages">{{ stage }}</th></tr></thead>
        <tbody>
          <tr v-for="[title, bars] in rows" :key="title">
            <th scope="row">{{ title }}</th>
            <td v-for="(bar, at) in bars">
              <button v-if="bar" type="button" class="bar" :class="bar.mark" :data-bar="bar.name" :title="about(bar)"
                      :aria-label="[title, stages[at], bar.text.slice(0, -2), bar.status, about(bar)].join(', ')"
                      @click="$emit('pick', bar.name)">
                <span class="track" :style="{ '--share': bar.share, '--limit': limit }"></span>
                <span class="figure">{{ bar.text }}</span>
                <span class="about">{{ bar.load }}</span>
              </button>
              <span v-else class="none" title="No check is needed">–</span>
            </td>
          </tr>
        </tbody>
      </table>
      <p v-else-if="rows" class="muted">No failure mode applies to these loads.</p>
    </div>`,
};
