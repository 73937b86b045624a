// A finished test's tables and curves. Its procedure's renderer lays them out, just as it does for the report.

import { ticks } from "../chart.js";
import { h, svg } from "../dom.js";
import { inWords } from "../notices.js";
import { plot, through } from "../plot.js";
import { number } from "../words.js";

const LINE_STYLES = 4;

export function blockOf({ kind, columns, rows }) {
  if (kind === "paragraph") return h("p", { class: "muted" }, rows[0].cells[0]);
  if (kind === "facts") return h("dl", { class: "facts" }, rows.map(({ cells }) => h("div", {}, h("dt", {}, cells[0]), h("dd", {}, cells[1]))));
  const style = ({ numeric, optional }) => ({ class: [numeric && "number", optional && "optional"].filter(Boolean).join(" ") });
  const row = ({ cells, tone, remark }) => [
    h("tr", { class: { strong: "used", caution: "void" }[tone] }, cells.map((cell, i) => h("td", style(columns[i]), cell))),
    remark && h("tr", { class: "void remark" }, h("td", { colspan: columns.length }, inWords(remark))),
  ].filter(Boolean);
  const head = h("tr", {}, columns.map((column) => h("th", { scope: "col", ...style(column) }, column.heading)));
  return h("div", { class: "scrolls" }, h("table", {}, h("thead", {}, head), h("tbody", {}, rows.map(row))));
}

/** Draws each curve with the band of its uncertainty. All the curves of a test have the same lines. */
export function curvesOf(curves, signal) {
  const key = ({ label }, i) => label && h("span", { class: `key line-${i % LINE_STYLES}` }, label);
  return [h("p", { class: "keys" }, curves[0].lines.map(key)), h("div", { class: "curves" }, curves.map((each) => curve(each, signal)))];
}

function curve({ title, across, lines }, signal) {
  const all = lines.flatMap((line) => line.points);
  const covering = (values, count) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return ticks(low, high > low ? high : low + (Math.abs(low) || 1), count);
  };
  const axes = (room) => {
    const steps = covering(all.map(([at]) => at), room);
    const yTicks = covering(all.flatMap(([, value, reach]) => [value - reach, value + reach]), 4);
    return { xs: [steps[0], steps.at(-1)], xTicks: steps.map((step) => [step, number(step)]), yTicks };
  };
  const marks = (x, y, em) => lines.map(({ points }, i) => {
    const edge = (side) => points.map(([at, value, reach]) => [x(at), y(value + side * reach)]);
    return points.length > 0 && svg("g", { class: `line line-${i % LINE_STYLES}` },
      svg("path", { class: "reach", d: `${through([...edge(1), ...edge(-1).reverse()])}Z` }),
      svg("path", { d: through(edge(0)) }),
      edge(0).map(([cx, cy]) => svg("circle", { cx, cy, r: em / 4 })));
  });
  return plot({ title, across, axes, marks }, signal);
}
