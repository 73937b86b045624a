// Pieces that several screens show.

import { h } from "./dom.js";
import { instrumentName, told } from "./notices.js";
import { mayOperate } from "./person.js";
import { peakQuantity } from "./procedures.js";
import { summary } from "./quantities.js";
import { fill, has, moment, named, say, verdict } from "./words.js";

export const address = (...parts) => `#/${parts.map(encodeURIComponent).join("/")}`;
export const verdictBadge = (code) => h("span", { class: `badge ${code}` }, verdict(code));
export const laneBadge = (lane) => h("span", { class: `badge live ${lane.state}` }, say(`lane.${lane.state}`));

export function instrumentList(lane) {
  const row = ([name, each]) => h("li", {},
    h("span", { class: `lamp live ${each.state}` }),
    h("div", {},
      h("strong", {}, instrumentName(name)), " ",
      h("span", { class: "muted" }, [each.driver, each.evidence && named(`evidence.${each.evidence}`, each.evidence)].filter(Boolean).join(" · ")),
      h("div", { class: "live", title: each.problem?.message }, // the installer finds the port and the cause there
        each.problem ? told(each.problem).replace(`${instrumentName(name)}: `, "") : summary(each.live) || named(`console.health.${each.state}`, each.state)),
      each.days_left != null && each.days_left < 30 &&
        h("div", { class: "caution" }, say(each.days_left < 0 ? "calibration_expired" : "calibration_due", { date: each.valid_until }))));
  return h("ul", { class: "instruments" }, Object.entries(lane.instruments).map(row));
}

export const checkName = (name) => named(`console.check.${name}`, name);

export function checkBadge({ state, warning }) {
  const shown = state === "passed" && warning ? "drifting" : state;
  return h("span", { class: `badge ${{ passed: "pass", drifting: "caution", never: "invalid" }[shown] ?? "fail"}` }, say(`check.state.${shown}`));
}

/** Lists where a lane's routine checks stand. With `linked`, each leads to its screen. */
export function checkList(lane, linked) {
  const row = (each) => h("li", {},
    h("p", {}, h("strong", {}, checkName(each.check)), " ", checkBadge(each)),
    each.latest && h("p", { class: "muted" }, say("check.last", { moment: moment(each.latest.started) })),
    each.state === "passed" && each.due && h("p", { class: "muted" }, say("check.next", { moment: moment(each.due) })),
    linked && h("a", { class: "button", href: address("check", lane.name, each.check) }, say(mayOperate ? "check.open" : "check.chart")));
  return h("ul", { class: "checks" }, lane.checks.map(row));
}

export function attemptList(attempts) {
  const row = ({ id, started, verdict: code, annulled }) =>
    h("li", { class: annulled && "annulled" }, h("a", { href: address("test", id) }, verdictBadge(code), moment(started)));
  return h("ul", { class: "attempt-list" }, attempts.map(row));
}

export const cycleName = (procedure, { number }) =>
  has(`console.cycle.${procedure}`) ? fill(`console.cycle.${procedure}`, { number }) : say("any_cycle", { number });
export const faultsOf = (cycle) => cycle.faults.map(told).join(" ");
export const statusOf = (cycle) => (!cycle.valid ? "void" : cycle.used ? "used" : "valid");

/** Gives a cycle's values by quantity, whatever its procedure. */
export function valuesOf(procedure, cycle) {
  const beside = { n: cycle.peak_standard_n ?? cycle.peak_n, rpm: cycle.top_rpm ?? cycle.hold_rpm, level_db: cycle.level_db };
  return { ...beside, [peakQuantity(procedure)]: cycle.peak, ...cycle.values };
}
