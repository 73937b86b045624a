// Pieces that several screens show.

import { h, table } from "./dom.js";
import { peakQuantity, shownBy } from "./procedures.js";
import { figure, heading, summary } from "./quantities.js";
import { fill, has, named, number, say, verdict } from "./words.js";

export const address = (...parts) => `#/${parts.map(encodeURIComponent).join("/")}`;
export const verdictBadge = (code) => h("span", { class: `badge ${code}` }, verdict(code));
export const laneBadge = (lane) => h("span", { class: `badge live ${lane.state}` }, say(`lane.${lane.state}`));

export function instrumentList(lane) {
  const row = ([name, each]) => h("li", {},
    h("span", { class: `lamp live ${each.state}` }),
    h("div", {},
      h("strong", {}, named(`console.instrument.${name}`, named(`role.${name}`, name))), " ",
      h("span", { class: "muted" }, [each.driver, each.evidence && named(`evidence.${each.evidence}`, each.evidence)].filter(Boolean).join(" · ")),
      h("div", { class: "live" }, each.problem?.message ?? (summary(each.live) || named(`console.health.${each.state}`, each.state))),
      each.days_left != null && each.days_left < 30 &&
        h("div", { class: "caution" }, say(each.days_left < 0 ? "calibration_expired" : "calibration_due", { date: each.valid_until }))));
  return h("ul", { class: "instruments" }, Object.entries(lane.instruments).map(row));
}

export const cycleName = (procedure, { number }) =>
  has(`console.cycle.${procedure}`) ? fill(`console.cycle.${procedure}`, { number }) : say("any_cycle", { number });
export const faultsOf = (cycle) => cycle.faults.map((fault) => fault.message).join(" ");
export const statusOf = (cycle) => (!cycle.valid ? "void" : cycle.used ? "used" : "valid");

/** Gives a cycle's values by quantity, whatever its procedure. */
export function valuesOf(procedure, cycle) {
  const beside = { n: cycle.peak_n, rpm: cycle.top_rpm ?? cycle.hold_rpm, level_db: cycle.level_db };
  return { ...beside, [peakQuantity(procedure)]: cycle.peak, ...cycle.values };
}

export function cycleTable(procedure, cycles) {
  const values = cycles.map((cycle) => valuesOf(procedure, cycle));
  const columns = [...new Set([peakQuantity(procedure), ...shownBy(procedure)])].filter((each) => values.some((row) => row[each] != null));
  const cell = (quantity, value) => (quantity === "k" ? number(value, 3) : figure(quantity, value));
  const rows = cycles.map((cycle, i) => ({
    class: statusOf(cycle),
    cells: [
      cycleName(procedure, cycle) + (cycles.at(-1).position > 1 ? `, ${say("position", cycle)}` : ""),
      ...columns.map((quantity) => cell(quantity, values[i][quantity])),
      faultsOf(cycle) || say(`status.${statusOf(cycle)}`),
    ],
  }));
  return table(["", ...columns.map(heading), ""], rows, columns.map((_, i) => i + 1));
}
