// A finished test: the verdict, the value against its limit, the cycles, the budgets and the trace.

import { get, url } from "../api.js";
import { card, h, show } from "../dom.js";
import { address, cycleName, cycleTable, verdictBadge } from "../parts.js";
import { moment, named, procedure as procedureName, say, term, verdict, wordingsOf } from "../words.js";
import { budgetTable, interval, limitLine } from "./budget.js";
import { playback } from "./playback.js";

export async function result(root, signal, id) {
  const [test, lanes] = await Promise.all([get(["tests", id], {}, signal), get(["lanes"], {}, signal)]);
  if (test.state === "running") return location.replace(address("lane", test.lane));
  const outcome = test.result;
  const { statements, amounts } = (await wordingsOf([id], signal))[id] ?? { statements: [], amounts: {} };
  const worded = (budget) => amounts[budget.text] ?? budget.text;
  const trace = h("div", {});
  const next = lanes.some((lane) => lane.name === test.lane) && h("a", { class: "button", href: address("lane", test.lane) }, say("next_test"));
  const report = (format, kind) => h("a", { class: kind, href: url(["tests", id, "report"], { format }), target: "_blank" }, say(`report.${format}`));
  show(root, h("div", { class: "result" },
    banner(outcome, statements[0]),
    h("div", { class: "actions" },
      report("pdf", "button primary"), report("html", "button"),
      h("a", { class: "button", href: url(["tests", id, "recording"]), download: true }, say("recording")), next),
    h("div", { class: "pair" },
      judged(outcome, worded),
      outcome.cycles.length > 0 && card(say("cycles"), cycleTable(outcome.procedure, outcome.cycles))),
    outcome.warnings.length > 0 && card(say("warnings"), h("ul", { class: "warnings" }, outcome.warnings.map((each) => h("li", {}, each.message)))),
    budgets(outcome, worded),
    trace,
    method(outcome)));
  if (next) next.focus({ preventScroll: true });
  const player = playback(outcome, await get(["tests", id, "trace"], {}, signal).catch(() => ({})), signal);
  show(trace, player && card(say("trace"), player));
}

function banner(outcome, statement) {
  const about = [outcome.vehicle, procedureName(outcome.procedure), outcome.station, outcome.started && moment(outcome.started)];
  return h("section", { class: `verdict ${outcome.verdict}` },
    h("h1", {}, verdict(outcome.verdict)),
    h("div", {},
      outcome.result && h("p", { class: "statement" }, statement ?? outcome.result.text),
      outcome.reasons.map((reason) => h("p", { class: "reason" }, reason.message)),
      h("p", {}, about.filter(Boolean).map((each) => h("span", { class: "about" }, each)))),
    h("div", { class: "marks" },
      outcome.simulated && h("span", { class: "badge" }, say("simulated")),
      outcome.indicative && h("span", { class: "badge" }, say("indicative"))));
}

const titled = (name, amount) => [h("span", { class: "muted" }, named(`quantity.${name}`, name), ":"), " ", amount];

function judged({ result: only, limit, results = {}, limits = {} }, worded) {
  if (only) return card(say(limit ? "against_limit" : "interval"), interval(only, limit, worded(only)), limit ? limitLine(only, limit) : h("p", { class: "muted" }, say("no_limit")));
  const rows = Object.entries(results).map(([name, each]) => [
    h("h3", {}, titled(name, worded(each)), " ", limits[name] && verdictBadge(limits[name].verdict)),
    limits[name] && interval(each, limits[name], worded(each)),
  ]);
  return rows.length > 0 && card(say("against_limit"), rows);
}

/** A table is built when it is opened: a bench test has hundreds. */
function folded(title, content, open) {
  const details = h("details", { open, ontoggle: () => details.children.length === 1 && details.append(h("div", {}, content())) }, h("summary", {}, title));
  return details;
}

function budgets({ procedure, budgets: own, points = [] }, worded) {
  const list = (each, openFirst) => Object.entries(each).map(([name, budget], i) => folded(titled(name, worded(budget)), () => budgetTable(budget), openFirst && i === 0));
  const all = [...list(own, true), ...points.map((point) => folded(cycleName(procedure, { number: point.mode }), () => list(point.results)))];
  return all.length > 0 && card(say("budgets"), all);
}

function method({ id, profile, method: rules, instruments = {} }) {
  const line = (label, text) => text && h("p", {}, h("span", { class: "muted" }, `${label}: `), text);
  const drivers = Object.values(instruments).filter((each) => each.evidence).map((each) => `${each.driver} (${named(`evidence.${each.evidence}`, each.evidence)})`);
  return card(say("method"),
    line(say("test"), id),
    rules && [
      line(say("field.profile"), `${term(rules.title)} (${profile})`),
      ["departures", "ours", "unverified"].map((kind) => line(say(kind), rules[kind]?.join(", ") || null)),
    ],
    line(say("instruments"), drivers.join(", ") || null));
}
