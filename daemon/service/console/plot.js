// A small plot of one quantity against another, which follows the size of its box.

import { scale } from "./chart.js";
import { h, show, svg } from "./dom.js";
import { number } from "./words.js";

/**
 * `axes(room)` gives the range `xs`, the `xTicks` as `[value, text]` and the `yTicks`, where `room` is how many texts fit
 * side by side. `marks(x, y, em)` draws what is plotted.
 */
export function plot({ title, across = "", axes, marks }, signal) {
  const element = h("div", { class: "chart plot" });
  const observer = new ResizeObserver(() => {
    const { clientWidth: width, clientHeight: height } = element;
    const em = parseFloat(getComputedStyle(element).fontSize);
    if (!element.isConnected || width < 10 * em) return;
    const { xs, xTicks, yTicks } = axes(Math.max(2, Math.floor(width / em / 6)));
    const left = (1 + 0.6 * Math.max(...yTicks.map((tick) => number(tick).length))) * em;
    const bottom = height - (across ? 2.9 : 1.6) * em;
    const x = scale(xs[0], xs[1], left, width - 1.8 * em);
    const y = scale(yTicks[0], yTicks.at(-1), bottom, 2 * em);
    const text = (kind, atX, atY, words) => svg("text", { class: kind, x: atX, y: atY }, words);
    show(element, svg("svg", { width, height, role: "img", "aria-label": title },
      text("title", 0, 0.7 * em, title),
      yTicks.map((tick) => [
        svg("line", { class: "grid", x1: left, x2: x(xs[1]), y1: y(tick), y2: y(tick) }),
        text("end", left - em / 2, y(tick), number(tick)),
      ]),
      xTicks.map(([value, words]) => text("middle", x(value), bottom + em, words)),
      across && text("middle", (left + width) / 2, height - 0.7 * em, across),
      marks(x, y, em)));
  });
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
  return element;
}

export const through = (points) => `M${points.map((point) => point.map((each) => each.toFixed(1)).join(",")).join("L")}`;
