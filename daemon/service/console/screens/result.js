// A finished test: the verdict, the value against its limit, the cycles, the budgets and the trace.

import { get, url } from "../api.js";
import { card, h, show } from "../dom.js";
import { instrumentName, told } from "../notices.js";
import { address, attemptList, checkName, cycleName, verdictBadge } from "../parts.js";
import { mayOperate } from "../person.js";
import { definitionOf } from "../procedures.js";
import { moment, named, procedure as procedureName, say, term, verdict, wordingsOf } from "../words.js";
import { budgetTable, interval, limitLine } from "./budget.js";
import { controlChart } from "./check.js";
import { annulledBanner, certificateButton, correctionButtons, correctionList, correctionMarks } from "./corrections.js";
import { blockOf, curvesOf } from "./measurements.js";
import { playback } from "./playback.js";

export async function result(root, signal, id) {
  const [test, lanes] = await Promise.all([get(["tests", id], {}, signal), get(["lanes"], {}, signal)]);
  if (test.state === "running") return location.replace(address("lane", test.lane));
  const outcome = test.result;
  const nothing = { blocks: [], curves: [] };
  const [wordings, measured] = await Promise.all([wordingsOf([id], signal), get(["tests", id, "measurements"], {}, signal).catch(() => nothing)]);
  const { statements, amounts } = wordings[id] ?? { statements: [], amounts: {} };
  const worded = (budget) => amounts[budget.text] ?? budget.text;
  const trace = h("div", {});
  const history = h("div", {});
  const { check } = definitionOf(outcome.procedure);
  const served = lanes.some((lane) => lane.name === test.lane);
  const next = served && h("a", { class: "button primary", href: address("lane", test.lane) }, say(check ? "back_to_lane" : "next_test"));
  const again = check ? address("check", test.lane, check) : address("lane", test.lane, id);
  const report = (format) => h("a", { class: "button", href: url(["tests", id, "report"], { format }), target: "_blank" }, say(`report.${format}`));
  show(root, h("div", { class: "result" },
    outcome.annulled ? annulledBanner(outcome) : banner(outcome, statements[0]),
    h("div", { class: "actions" },
      next, served && mayOperate && h("a", { class: "button", href: again }, say("repeat")),
      certificateButton(outcome)),
    correctionList(outcome),
    outcome.warnings.length > 0 && card(say("warnings"), h("ul", { class: "warnings" }, outcome.warnings.map((each) => h("li", {}, told(each))))),
    !check && !outcome.annulled && judged(outcome, worded),
    h("div", { class: "actions" },
      correctionButtons(outcome), report("pdf"), report("html"),
      h("a", { class: "button", href: url(["tests", id, "recording"]), download: true }, say("recording"))),
    measured.curves.length > 0 && card(say("curves"), curvesOf(measured.curves, signal)),
    measured.blocks.length > 0 && card(say("cycles"), h("div", { class: "blocks" }, measured.blocks.map(blockOf))),
    outcome.earlier_attempts?.length > 0 && card(say("attempts_before", { count: outcome.earlier_attempts.length }), attemptList(outcome.earlier_attempts)),
    history,
    budgets(outcome, worded),
    trace,
    method(outcome)));
  if (next) next.focus({ preventScroll: true });
  if (check && served) {
    const chart = (await get(["lanes", test.lane, "checks"], {}, signal)).find((each) => each.check === check);
    const isLatest = chart?.latest?.id === id;
    if (isLatest && outcome.verdict === "pass" && chart.warning) root.querySelector(".verdict").after(h("p", { class: "notice" }, told(chart.warning)));
    show(history, chart && controlChart(chart, signal));
  }
  const player = playback(outcome, await get(["tests", id, "trace"], {}, signal).catch(() => ({})), signal);
  show(trace, player && card(say("trace"), player));
}

function banner(outcome, statement) {
  const about = [outcome.vehicle, procedureName(outcome.procedure), outcome.station, outcome.started && moment(outcome.started)];
  return h("section", { class: `verdict ${outcome.verdict}` },
    h("h1", {}, verdict(outcome.verdict)),
    h("div", {},
      outcome.result && h("p", { class: "statement" }, statement ?? outcome.result.text),
      outcome.reasons.map((reason) => h("p", { class: "reason" }, told(reason))),
      h("p", {}, about.filter(Boolean).map((each) => h("span", { class: "about" }, each)))),
    h("div", { class: "marks" },
      outcome.simulated && h("span", { class: "badge" }, say("simulated")),
      outcome.origin === "entered" && h("span", { class: "badge" }, say("typed_in")),
      correctionMarks(outcome),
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

/** Which of a method's settings are ours or unverified is for an auditor, and stands in the report. */
function method({ id, method: rules, instruments = {}, latest_checks: checks = [] }) {
  const line = (label, ...text) => h("p", {}, h("span", { class: "muted" }, `${label}: `), text);
  const instrument = ([name, { title, driver, evidence }]) =>
    evidence && line(instrumentName(name), `${title ?? driver} (${named(`evidence.${evidence}`, evidence)})`);
  return card(say("method"),
    line(say("test"), id),
    rules && line(say("field.profile"), term(rules.title)),
    rules?.departures?.length > 0 && h("p", { class: "caution" }, say("departures", { count: rules.departures.length })),
    Object.entries(instruments).map(instrument),
    checks.map((each) => line(checkName(each.check), verdictBadge(each.verdict), h("a", { href: address("test", each.id) }, moment(each.started)))));
}
