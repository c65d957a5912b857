import { h } from "vue";
import { spans } from "/static/shared.js";

export default {
  props: { tag: String, parts: Array },
  render() {
    return h(this.tag, spans(this.parts));
  },
};
