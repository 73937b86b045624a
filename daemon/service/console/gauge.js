// The speed to hold, or the torque. The scale is five bands wide, since a foot must keep within ±3 %.

import { h } from "./dom.js";
import { promptOf } from "./procedures.js";
import { figure, heading } from "./quantities.js";
import { say } from "./words.js";

function gauge(quantity, value, low, high, advise) {
  const width = high - low;
  const side = value == null || !advise ? "unknown" : value < low ? "under" : value > high ? "over" : "within";
  const needle = value != null && h("div", { class: "needle live" });
  if (needle) needle.style.left = `${Math.max(0, Math.min(100, 40 + (20 * (value - low)) / width))}%`;
  const range = { "aria-valuemin": low - 2 * width, "aria-valuemax": high + 2 * width, "aria-valuenow": value };
  return h("div", { class: `gauge ${side}`, role: "meter", "aria-label": heading(quantity), ...range },
    h("div", { class: "track" }, h("div", { class: "target" }), needle),
    h("div", { class: "legend" },
      h("span", {}, heading(quantity)),
      h("span", {}, `${figure(quantity, low)} – ${figure(quantity, high)}`),
      h("strong", { class: "live" }, side === "unknown" ? "–" : say(`gauge.${side}`))));
}

export function gauges(view) {
  const { gauge: target, live } = view;
  const advise = !promptOf(view).off_pedal; // "higher" would contradict such a prompt
  return [
    target?.low_rpm != null && gauge("rpm", live.rpm, target.low_rpm, target.high_rpm, advise),
    target?.low_nm != null && gauge("torque_nm", live.torque_nm, target.low_nm, target.high_nm, advise),
  ];
}
