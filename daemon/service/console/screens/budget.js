// A result against its limit, and its budget.

import { scale, ticks } from "../chart.js";
import { h, svg, table } from "../dom.js";
import { amount, digits, fill, named, number, probability, say, term, unit } from "../words.js";

const FACT_UNITS = { power_kw: "kW", altitude_m: "m" };

/** Draws the value and its interval on a scale, with the limit. */
export function interval(result, limit, label) {
  const { value, expanded_uncertainty: reach } = result;
  const ends = [value - reach, value + reach, limit?.value ?? value];
  const margin = Math.max(0.25 * (Math.max(...ends) - Math.min(...ends)), limit ? 0 : 2 * reach) || 0.5;
  const floor = Math.min(...ends) >= 0 ? 0 : -Infinity;
  const steps = ticks(Math.max(floor, Math.min(...ends) - margin), Math.max(...ends) + margin, 6);
  const x = scale(steps[0], steps.at(-1), 4, 96);
  const at = (position) => `${x(position)}%`;
  const span = (kind, from, to, y, height) => svg("rect", { class: kind, x: at(from), width: `${x(to) - x(from)}%`, y, height, rx: 3 });
  const upright = (kind, position, y1, y2) => svg("line", { class: kind, x1: at(position), x2: at(position), y1, y2 });
  return svg("svg", { class: "interval", role: "img", "aria-label": label },
    span(limit ? "allowed" : "unlimited", steps[0], limit?.value ?? steps.at(-1), "40%", "26%"),
    limit && span("forbidden", limit.value, steps.at(-1), "40%", "26%"),
    steps.map((step) => [upright("tick", step, "66%", "73%"), svg("text", { x: at(step), y: "94%" }, number(step))]),
    limit && [
      upright("limit", limit.value, "28%", "66%"),
      svg("text", { class: "limit", x: at(limit.value), y: "20%" }, say("limit", { limit: amount(limit.value, result.unit) })),
    ],
    span("reach", value - reach, value + reach, "47%", "12%"),
    upright("value", value, "36%", "70%"));
}

/** An uncertainty of nothing means that nothing is known of it, and so gives no probability. */
export function limitLine(result, limit) {
  const rule = named(`rule.${limit.rule}`, limit.rule);
  const chance = result.standard_uncertainty ? probability(limit.conformance_probability) : "–";
  return h("p", { class: "muted" }, say("decision", { source: limitSource(limit, result.unit), rule, probability: chance }), howItApplies(limit, result.unit));
}

/** Says which of the vehicle's facts chose the limit, and whether it is strict. */
export function howItApplies({ chosen_by: chosenBy = {}, strict }, resultUnit) {
  const fact = ([key, value]) => {
    if (key === "engine" || key === "class") return named(`engine.${value}`, named(`console.choice.${value}`, value));
    const shown = typeof value === "number" ? `${digits(String(value))} ${unit({ ...FACT_UNITS, registered_value: resultUnit }[key] ?? "")}`.trim() : value;
    return fill(`engine.${key}`, { value: shown });
  };
  const facts = Object.entries(chosenBy).filter(([, value]) => value !== false).map(fact).join("; ");
  return [facts && ` ${fill("report.chosen_by", { facts })}`, strict && ` ${fill("report.limit_strict")}`].filter(Boolean).join("");
}

export function limitSource({ source, given, allowance }, resultUnit) {
  if (allowance) return fill("report.allowance", { source: term(source), allowance: amount(allowance, resultUnit) });
  if (!given) return term(source);
  return fill("report.limit_given_as", { source: term(source), opacity: amount(given.value, given.unit), path: amount(given.path_length_m, "m") });
}

export function budgetTable(budget) {
  const bar = (share) => {
    const filled = h("span", {});
    filled.style.width = `${100 * Math.min(1, Math.max(0, share))}%`;
    return h("span", { class: "share" }, h("span", { class: "bar" }, filled), amount(100 * share, "%", 0));
  };
  const dof = (value) => (value == null ? "∞" : number(value));
  const rows = budget.rows.map((row) => ({
    cells: [
      [h("strong", {}, row.input), " ", term(row.source)],
      amount(row.estimate, row.unit),
      `${row.type}, ${term(row.distribution)}`,
      number(row.standard_uncertainty), dof(row.dof), number(row.sensitivity), number(row.contribution), bar(row.share),
    ],
  }));
  const headings = ["input", "estimate", "type", "u_short", "dof", "sensitivity", "contribution", "share"].map((each) => named(`budget.${each}`));
  return [
    table(headings, rows, [1, 3, 4, 5, 6]),
    h("p", { class: "muted" }, say("budget.sum", {
      u: amount(budget.standard_uncertainty, budget.unit),
      dof: dof(budget.dof),
      k: number(budget.coverage_factor, 2),
      expanded: amount(budget.expanded_uncertainty, budget.unit),
      probability: number(100 * budget.coverage_probability),
    })),
  ];
}
