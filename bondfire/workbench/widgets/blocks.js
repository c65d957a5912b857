import { h } from "vue";

const TAGS = { sub: "sub", sup: "sup", over: "sup", bold: "strong", code: "code" };
const SIDES = { l: "left", L: "prose", c: "centre", r: "right" };

// Vue sets each run as text, so nothing in it is markup.
const rich = (runs) =>
  runs.map(({ style, text }) => (TAGS[style] ? h(TAGS[style], { class: { over: style === "over" } }, text) : text));
const plain = (runs) => runs.map(({ text }) => text).join("");
const small = (runs) => h("p", { class: "small" }, rich(runs));
const row = (cells, tag) =>
  h("tr", cells.map(({ text, mark, span, align }) =>
    h(text.length ? tag : "td", { class: [SIDES[align], mark], colspan: span }, rich(text))));

const step = ({ symbol, formula, numbers, value, clause, remark }) => {
  const parts = [formula, numbers].filter((part) => part.length);
  return h("tr", [
    h("th", { scope: "row" }, rich(symbol)),
    h("td", [
      ...parts.flatMap((part, at) => [at ? h("br") : "", "= ", ...rich(part), " "]),
      h("span", { class: "value" }, ["= ", h("strong", rich(value))]),
      remark.length ? small(remark) : "",
    ]),
    h("td", { class: "clause small" }, rich(clause)),
  ]);
};

const KINDS = {
  section: (it) => h("h3", rich(it.title)),
  paragraph: (it) => (it.small ? small(it.text) : h("p", rich(it.text))),
  bullets: (it) => h(it.numbered ? "ol" : "ul", { class: "notes" }, it.entries.map((one) => h("li", rich(one)))),
  facts: (it) =>
    h("dl", { class: "facts" }, it.rows.flatMap(([name, value]) => [h("dt", rich(name)), h("dd", rich(value))])),
  callout: (it) =>
    h("div", { class: ["callout", it.verdict] }, [h("strong", rich(it.title)), h("p", rich(it.text))]),
  calculation: (it) => h("table", { class: "calculation" }, [h("tbody", it.steps.map(step))]),
  figure: (it) =>
    h("figure", [
      h("img", {
        class: "picture",
        alt: plain(it.caption),
        src: `data:image/svg+xml;base64,${it.svg}`,
        style: { width: `${8.6 * it.width_percent}px` },
      }),
      h("figcaption", { class: "small" }, rich(it.caption)),
    ]),
  tabular: (it) =>
    h("div", { class: "scrolls", role: "region", tabindex: 0, "aria-label": plain(it.caption) }, [
      h("table", { class: "rows" }, [
        h("caption", rich(it.caption)),
        h("thead", it.header.map((cells) => row(cells, "th"))),
        h("tbody", it.rows.map((cells) => row(cells, "td"))),
      ]),
      ...it.notes.map(small),
    ]),
};

export default {
  props: { blocks: Array },
  render() {
    return h("div", { class: "blocks" }, this.blocks.map((it) => KINDS[it.kind](it)));
  },
};
