// How each quantity is written. Its unit and its decimals come from the service's table of quantities.

import { h } from "./dom.js";
import { procedures, shownBy } from "./procedures.js";
import { amount, named, number, unit } from "./words.js";

const SMALL_READOUTS = 4;

/** Every procedure's first quantity comes before any procedure's second. */
function byImportance() {
  const ranked = procedures().flatMap((each) => each.shown.map((quantity, rank) => ({ quantity, rank })));
  return ranked.sort((a, b) => a.rank - b.rank).map((each) => each.quantity);
}

export const described = (name) =>
  byImportance().find((each) => each.name === name) ?? { symbol: name, unit: "", least_span: 1, from_zero: true };

export const label = (quantity) => named(`console.quantity.${quantity}`, described(quantity).symbol);
export const heading = (quantity) => [label(quantity), unit(described(quantity).unit)].filter(Boolean).join(", ");
export const figure = (quantity, value) => number(value, described(quantity).decimals);

/** Chooses the quantity to plot: the first that has readings, since a smoke meter may give N alone. */
export function plotted(procedure, series) {
  const shown = shownBy(procedure);
  return shown.find((each) => each !== "rpm" && series[each]) ?? shown[0];
}

/** Shows two large live values, and small ones of those `seen`. One that is missing shows a dash, never its last value. */
export function readouts(procedure, live, seen) {
  const [first, ...others] = shownBy(procedure);
  const second = others.includes("rpm") ? "rpm" : others[0];
  const small = others.filter((each) => each !== second && seen.has(each)).slice(0, SMALL_READOUTS);
  return [first, second, ...small].filter(Boolean).map((quantity) => {
    const output = h("output", { class: "live", "aria-live": "off" }, figure(quantity, live[quantity]));
    output.style.setProperty("--letters", Math.max(5, output.value.length));
    return h("div", { class: `readout ${quantity}` }, h("span", {}, heading(quantity)), output);
  });
}

/** Writes an instrument's three main values on one line. */
export function summary(live) {
  const known = [...new Set(byImportance().map((each) => each.name))].filter((name) => name in live).slice(0, 3);
  return known.map((name) => amount(live[name], described(name).unit, described(name).decimals)).join("  ·  ");
}
