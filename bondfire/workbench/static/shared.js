// What several components use.
import { h } from "vue";

const TAGS = { sub: "sub", sup: "sup", bold: "strong", code: "code" };

// Pairs [text, style] as nodes. Vue sets them as text, so nothing in them is markup.
export const spans = (parts) => (parts ?? []).map(([text, style]) => (TAGS[style] ? h(TAGS[style], text) : text));
export const plain = (parts) => (parts ?? []).map(([text]) => text).join("");
export const Spans = (props) => spans(props.parts);
Spans.props = ["parts"];

// Input that the server has not yet acknowledged is "dirty", which makes every result look out of date.
export const sending = {
  props: { version: Number, heard: Number, error: String },
  emits: ["typed"],
  data: () => ({ sent: 0, timer: null }),
  computed: {
    dirty() {
      return this.timer !== null || this.heard < this.sent;
    },
  },
  watch: {
    error(text) {
      if (text) for (let at = this.$el; (at = at.parentElement?.closest("details")); ) at.open = true;
    },
  },
  mounted() {
    this.sent = this.heard;
    this.onLeaving = () => this.flush();
    addEventListener("beforeunload", this.onLeaving);
  },
  unmounted() {
    removeEventListener("beforeunload", this.onLeaving);
  },
  methods: {
    later(ms) {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.send(), ms);
    },
    flush() {
      if (this.timer !== null) this.send();
    },
    send(more = {}) {
      clearTimeout(this.timer);
      this.timer = null;
      this.$emit("typed", { number: ++this.sent, value: this.local, ...more });
    },
  },
};
