// The warnings and remarks of the time that is shown, for a rod and its pinned variant.
import { Spans, plain } from "/static/shared.js";

// Of the pinned variant, only what the first does not say too.
export function notesAt(rod, pin, minutes) {
  const of = (one) => one?.noted[one.minutes.indexOf(minutes)]?.map((at) => one.sentences[at]) ?? [];
  const said = new Set(of(rod).map(({ parts }) => plain(parts)));
  const pinned = of(pin).filter(({ parts }) => !said.has(plain(parts)));
  return [...of(rod), ...pinned.map(({ parts, warns }) => ({ parts: [["Pinned: ", "bold"], ...parts], warns }))];
}

const Callout = {
  components: { Spans },
  props: { notes: Array, minutes: Number },
  template: `
    <p v-if="!notes.length" class="callout muted">No warning at {{ minutes }} min.</p>
    <p v-else-if="notes.length === 1" class="callout warning"><Spans :parts="notes[0].parts" /></p>
    <div v-else class="callout warning">
      <strong>{{ notes.length }} warnings at {{ minutes }} min</strong>
      <ul class="notes"><li v-for="one in notes"><Spans :parts="one.parts" /></li></ul>
    </div>`,
};

// While steady, it keeps the room of the longest warnings of any time, so that nothing jumps as the time plays.
export const Warnings = {
  components: { Callout },
  props: { rod: Object, pin: Object, minutes: Number, steady: Boolean },
  computed: {
    longest() {
      const length = (notes) => notes.reduce((sum, { parts }) => sum + 40 + plain(parts).length, 0);
      return this.rod.minutes.map(this.at).reduce((best, one) => (length(one) > length(best) ? one : best));
    },
  },
  methods: {
    at(minutes) {
      return notesAt(this.rod, this.pin, minutes).filter(({ warns }) => warns);
    },
  },
  template: `
    <div v-if="longest.length" class="warnings" :class="{ several: (steady ? longest : at(minutes)).length > 1 }" tabindex="0" role="group"
         aria-label="Warnings">
      <Callout class="shown" :notes="at(minutes)" :minutes="minutes" />
      <Callout v-if="steady" class="room" :notes="longest" :minutes="0" />
    </div>`,
};

export const Remarks = {
  components: { Spans },
  props: { rod: Object, pin: Object, minutes: Number },
  computed: {
    notes() {
      return notesAt(this.rod, this.pin, this.minutes).filter(({ warns }) => !warns);
    },
  },
  template: `
    <details class="fold remarks">
      <summary>Conditions and remarks ({{ notes.length }})</summary>
      <ul class="notes"><li v-for="one in notes"><Spans :parts="one.parts" /></li></ul>
    </details>`,
};
