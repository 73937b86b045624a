// What the operator should know before pressing Start: whether the lane is fit for this test, the limit that will
// apply, and the vehicle's earlier attempts.

import { h } from "../dom.js";
import { refusalText, told } from "../notices.js";
import { address, attemptList, checkName } from "../parts.js";
import { definitionOf } from "../procedures.js";
import { amount, fill, has, say } from "../words.js";
import { howItApplies, limitSource } from "./budget.js";

const PASSING = ["instrument_connecting", "instrument_warming"]; // a test waits for these by itself

/** Lists what stands in the way of this test, and then the warnings on the meters that it uses. */
export function laneNotices(lane, procedure, typed) {
  const { needs, uses } = definitionOf(procedure).instruments;
  const takesPart = (role) => needs === null || [...needs, ...uses].includes(role);
  const faults = Object.entries(lane.instruments).filter(([role]) => !typed && takesPart(role)).map(([, each]) => each.problem);
  const barring = [
    ...(lane.reasons_by_procedure[procedure] ?? []),
    ...lane.reasons.filter((each) => !each.params.instrument),
    ...faults.filter((each) => each && !PASSING.includes(each.code)),
  ];
  const warnings = lane.checks.filter((each) => each.warning && !each.reason && takesPart(each.instrument));
  return [
    ...barring.map((each) => ({ text: told(each), barring: true, check: each.params.check })),
    ...warnings.map((each) => ({ text: told(each.warning), barring: false, check: each.check })),
  ];
}

export const noticeOf = (lane, { text, barring, check }) =>
  h("p", { class: `notice ${barring ? "barring" : ""}` },
    h("span", {}, text),
    check && h("a", { class: barring ? "button primary" : "button", href: address("check", lane.name, check) }, checkName(check)));

/** Words the service's answer to a preview. */
export function limitOutlook(procedure, { limit, unit, refusal }, policy) {
  if (refusal) return h("span", { class: "caution" }, refusalText(refusal));
  if (!definitionOf(procedure).has_limit) return null;
  const without = policy.require.includes("limit") ? say("limit_none_barred") : say("limit_none_means");
  if (!limit) return [h("strong", { class: "caution" }, say("limit_none")), " ", h("span", { class: "muted" }, without)];
  const code = has(`console.limit.${procedure}`) ? `console.limit.${procedure}` : "console.limit";
  return [
    h("strong", {}, fill(code, { limit: amount(limit.value, unit) })), " ",
    h("span", { class: "muted" }, limitSource(limit, unit), ".", howItApplies(limit, unit)),
  ];
}

export const attemptsOutlook = (attempts) =>
  attempts.length > 0 && [h("strong", {}, say("attempts_before", { count: attempts.length })), attemptList(attempts)];
