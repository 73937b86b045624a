// A routine check of a lane's meter: the form that starts one, and the control chart of those before it.

import { Refusal, Unreachable, get, newKey, post } from "../api.js";
import { ticks } from "../chart.js";
import { card, h, show, svg, table } from "../dom.js";
import { told } from "../notices.js";
import { address, checkBadge, checkName, verdictBadge } from "../parts.js";
import { isUser, mayOperate } from "../person.js";
import { plot, through } from "../plot.js";
import { amount, day, digits, moment, named, number, say, unit } from "../words.js";
import { labelled, numberInput, optionsOf, splitValues } from "./fields.js";

const LISTED = 10;

export async function check(root, signal, laneName, name) {
  const [lane, charts] = await Promise.all([get(["lanes", laneName], {}, signal), get(["lanes", laneName, "checks"], {}, signal)]);
  const chart = charts.find((each) => each.check === name);
  if (!chart || (lane.test && mayOperate)) return location.replace(address("lane", laneName));
  const typed = !lane.instruments[chart.instrument]?.port;
  const error = h("p", { class: "error", role: "alert" });
  let attempt = newKey();

  const form = h("form", { class: "start", onsubmit: submit, oninput: () => (attempt = newKey()) },
    card(null,
      h("p", { class: "lead" }, named(`console.check.${name}.${typed ? "typed" : "live"}`, "")),
      h("div", { class: "fields roomy" },
        labelled(named(`console.check.${name}.reference`, name), numberInput({ name: "reference", required: true })),
        typed && labelled(say("check.shown"), h("input", { name: "values", required: true, autocomplete: "off" })),
        !isUser && labelled(say("field.operator"), h("input", { name: "operator", maxlength: 200 })))),
    h("div", { class: "actions" },
      h("button", { class: "primary" }, say(typed ? "check.judge" : "check.start")),
      h("a", { class: "button", href: address("lane", laneName) }, say("back_to_lane")), error));
  const notice = chart.reason ?? chart.warning;
  show(root,
    h("h1", {}, h("span", {}, `${checkName(name)} · ${laneName}`), checkBadge(chart)),
    notice && h("p", { class: `notice ${chart.reason ? "barring" : ""}` }, told(notice)),
    mayOperate && form, controlChart(chart, signal));
  if (chart.latest) form.elements.reference.value = digits(String(chart.latest.reference));
  if (form.elements.operator) form.elements.operator.value = JSON.parse(sessionStorage.getItem("conditions") ?? "{}").operator ?? "";
  form.elements[typed && chart.latest ? "values" : "reference"].focus();

  async function submit(event) {
    event.preventDefault();
    const { values, ...given } = optionsOf(form);
    try {
      const body = { check: name, ...given, values: values && splitValues(values) };
      const { id } = await post(["lanes", laneName, "checks"], body, { "Idempotency-Key": attempt });
      location.assign(address("test", id)); // which leads on to the lane while the check runs
    } catch (refusal) {
      if (!(refusal instanceof Refusal || refusal instanceof Unreachable)) throw refusal;
      show(error, refusal.message || say("offline"));
    }
  }
}

/** Shows the meter's deviation at each check, between the lines of its tolerance. */
export function controlChart({ history, warning_share: share }, signal) {
  if (history.length === 0) return card(say("check.chart"), h("p", { class: "muted" }, say("check.none_yet")));
  const checks = history.toReversed();
  const { within, unit: spelling } = history[0];
  const furthest = Math.max(...checks.map((each) => Math.abs(each.deviation)));
  const reach = Math.min(3 * within, Math.max(1.3 * within, furthest)); // one wild check must not flatten the rest
  const xs = [-0.5, checks.length - 0.5];
  const axes = (room) => {
    const every = Math.ceil(checks.length / room);
    const xTicks = checks.map((each, i) => [i, day(each.started)]).filter(([i]) => (checks.length - 1 - i) % every === 0);
    return { xs, xTicks, yTicks: ticks(-reach, reach, 6) };
  };
  const marks = (x, y, em) => {
    const level = (kind, value) => svg("line", { class: kind, x1: x(xs[0]), x2: x(xs[1]), y1: y(value), y2: y(value) });
    const points = checks.map((each, i) => [x(i), y(Math.max(-reach, Math.min(reach, each.deviation)))]);
    const mark = ({ verdict, started, deviation }, [cx, cy]) => {
      const title = svg("title", {}, `${moment(started)}: ${amount(deviation, spelling, 3)}`);
      if (verdict === "pass") return svg("circle", { class: "passed", cx, cy, r: 0.35 * em }, title);
      return svg("rect", { class: "failed", x: cx - 0.4 * em, y: cy - 0.4 * em, width: 0.8 * em, height: 0.8 * em }, title);
    };
    return [
      [-1, 1].map((side) => [level("tolerance", side * within), level("warning", side * share * within)]),
      svg("path", { class: "speed", d: through(points) }),
      checks.map((each, i) => mark(each, points[i])),
    ];
  };
  const row = (each) => ({
    cells: [h("a", { href: address("test", each.id) }, moment(each.started)), number(each.reference), number(each.deviation, 3), verdictBadge(each.verdict)],
  });
  const deviation = `${say("check.deviation")}, ${unit(spelling)}`;
  return card(say("check.chart"),
    plot({ title: deviation, axes, marks }, signal),
    h("p", { class: "keys" },
      h("span", { class: "key tolerance" }, say("check.tolerance", { within: amount(within, spelling) })),
      h("span", { class: "key warning" }, say("check.warning_line"))),
    table([say("time"), say("check.reference"), deviation, say("verdict")], history.slice(0, LISTED).map(row), [1, 2]));
}
