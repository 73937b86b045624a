// How each quantity is written, and which ones each procedure shows.

import { h } from "./dom.js";
import { amount, named, number, unit } from "./words.js";

const QUANTITIES = {
  k: { unit: "1/m", decimals: 2 },
  n: { unit: "%", decimals: 1 },
  level_db: { unit: "dB", decimals: 1 },
  co_percent: { unit: "%", decimals: 2 },
  hc_ppm: { unit: "ppm", decimals: 0 },
  torque_nm: { unit: "N·m", decimals: 1 },
  rpm: { unit: "rpm", decimals: 0 },
  fuel_kg_h: { unit: "kg/h", decimals: 2 },
  oil_c: { unit: "°C", decimals: 0 },
};

/** The first is plotted against the speed. */
export const SHOWN = {
  smoke: ["k", "rpm", "n", "oil_c"],
  noise: ["level_db", "rpm"],
  "idle-gas": ["co_percent", "rpm", "hc_ppm"],
  bench: ["torque_nm", "rpm", "fuel_kg_h"],
};

export const label = (quantity) => named(`console.quantity.${quantity}`, quantity);
export const heading = (quantity) => `${label(quantity)}, ${unit(QUANTITIES[quantity].unit)}`;
export const figure = (quantity, value) => number(value, QUANTITIES[quantity].decimals);

/** The quantity to plot: a smoke meter may give N alone. */
export function plotted(procedure, series) {
  const [first] = SHOWN[procedure];
  return first === "k" && !series.k && series.n ? "n" : first;
}

/** Large live values. One that is missing shows a dash, never its last value. */
export function readouts(quantities, live) {
  return quantities.map((quantity) =>
    h("div", { class: `readout ${quantity}` },
      h("span", {}, heading(quantity)),
      h("output", { class: "live", "aria-live": "off" }, figure(quantity, live[quantity]))));
}

/** An instrument's values on one line. */
export function summary(live) {
  const known = Object.keys(QUANTITIES).filter((quantity) => quantity in live).slice(0, 3);
  return known.map((each) => amount(live[each], QUANTITIES[each].unit, QUANTITIES[each].decimals)).join("  ·  ");
}
