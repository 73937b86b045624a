// The start of a test: the vehicle, the method, and who and where. Or values typed in from a display.
// Enter never starts a test from a field, since a plate scanner sends one before anybody has seen the limit.

import { Refusal, Unreachable, get, newKey, post } from "../api.js";
import { card, h, show, showOnChange } from "../dom.js";
import { checkList, instrumentList, laneBadge } from "../parts.js";
import { mayOperate } from "../person.js";
import { definitionOf, ownOptions, procedures as described } from "../procedures.js";
import { fill, procedure as procedureName, say } from "../words.js";
import { field, fieldGroups, isGiven, labelled, optionsOf, profileField, setField, splitValues } from "./fields.js";
import { attemptsOutlook, laneNotices, limitOutlook, noticeOf } from "./outlook.js";
import { vehicleRecall } from "./recall.js";

const KEPT = ["operator", "ambient_c", "pressure_kpa", "humidity_percent", "altitude_m"]; // from one vehicle to the next
const NAMING = ["vehicle", "vin"];
const TYPING_MS = 250;

/** Gives what still holds of a test's options: those of its vehicle, and not those of its day. */
function toRepeat({ procedure, profile, options }) {
  const names = [...NAMING, "customer", "odometer_km", ...ownOptions(procedure).filter((each) => each.recalled).map((each) => each.name)];
  return { ...Object.fromEntries(names.map((name) => [name, options[name]])), profile };
}

/** `repeated` is the result of a test that is to be made again. */
export function startScreen(root, signal, lane, profiles, next, repeated) {
  const forbids = (act) => lane.policy.forbid.includes(act);
  const mayType = (name) => Boolean(definitionOf(name).typed) && !forbids("typed_values");
  const procedures = described().map((each) => each.name).filter((name) => mayType(name) || lane.procedures.includes(name));
  const side = h("aside", {});
  const badge = h("span", {});
  const notices = h("div", { role: "status" });
  const form = h("form", { class: "start", onsubmit: submit, oninput: edited, onchange: changed, onkeydown: keyed });
  show(root, h("h1", {}, h("span", {}, lane.name), badge), notices, h("div", { class: "beside" }, form, side));
  if (procedures.length === 0 || !mayOperate) {
    show(form, card(null, mayOperate ? say("no_test_possible") : fill("role_refused.auditor")));
    showLane(lane);
    return { update: (status) => showLane(status) };
  }

  const wanted = [repeated?.procedure, sessionStorage.getItem(`procedure ${lane.name}`), ...lane.procedures, ...procedures];
  let procedure = wanted.find((each) => procedures.includes(each));
  let typed = !lane.procedures.includes(procedure) || (repeated?.origin === "entered" && mayType(procedure));
  let obdVin = "";
  let attempt = newKey();
  let lookingUp = null; // a look-up of the vehicle that has not ended
  let previewTimer, latestPreview;

  const note = h("p", { class: "muted wide", role: "status" });
  const attempts = h("div", { class: "attempts wide" });
  const limit = h("p", { class: "limit-outlook", "aria-live": "polite" });
  const error = h("p", { class: "error", role: "alert" });
  const button = h("button", { class: "primary" });
  form.addEventListener("invalid", ({ target }) => target.closest("details")?.toggleAttribute("open", true), true);
  signal.addEventListener("abort", () => clearTimeout(previewTimer));
  build({ ...JSON.parse(sessionStorage.getItem("conditions") ?? "{}"), ...(repeated && toRepeat(repeated)) });
  const recall = vehicleRecall(form, useProfile, signal, repeated);
  let lookedUp = named();
  (repeated ? form.elements.values ?? button : form.elements.vehicle).focus();
  if (repeated) showAttempts();
  update(lane);

  function offered() {
    return profiles.filter((each) => each.procedure === procedure && (each.default || !forbids("other_profiles")));
  }

  /** The station's default if its policy names one, and otherwise the method that was last chosen on this lane. */
  function usualProfile() {
    const last = !lane.policy.profiles.includes(procedure) && localStorage.getItem(`profile ${lane.name} ${procedure}`);
    return offered().find((each) => each.name === last) ?? offered().find((each) => each.default) ?? offered()[0];
  }

  function build(values) {
    const profile = offered().find((each) => each.name === values.profile) ?? usualProfile();
    const radio = (name, value, checked, text, disabled) =>
      h("label", {}, h("input", { type: "radio", name, value, checked, disabled }), h("span", {}, text));
    const typedValues = form.elements.values?.value ?? "";
    const { first, further, conditions } = fieldGroups(profile, lane.policy);
    const fields = (names) => names.map((name) => field(name, profile, lane.policy));
    show(form,
      card(null, h("div", { class: "fields" },
        procedures.length > 1 && h("div", { class: "segments wide", role: "radiogroup", "aria-label": say("test") },
          procedures.map((each) => radio("procedure", each, each === procedure, procedureName(each)))),
        !forbids("typed_values") && h("div", { class: "segments wide", role: "radiogroup", "aria-label": say("source") },
          radio("source", "live", !typed, say("source.live"), !lane.procedures.includes(procedure)),
          radio("source", "typed", typed, say("source.typed"), !mayType(procedure))),
        profileField(offered(), profile),
        typed && labelled(definitionOf(procedure).typed, h("textarea", { name: "values", rows: 2, required: true }, typedValues), true))),
      card(say("field.vehicle_group"),
        h("div", { class: "fields" }, fields(NAMING), attempts, fields(first.filter((name) => !NAMING.includes(name))), note),
        further.length > 0 && h("details", {}, h("summary", {}, say("more_facts")), h("div", { class: "fields" }, fields(further)))),
      card(say("conditions"), h("div", { class: "fields" }, fields(conditions))),
      h("div", { class: "actions" }, show(button, say(typed ? "judge" : "start")), h("div", {}, limit, error)));
    for (const [name, value] of Object.entries(values)) if (name !== "profile") setField(form, name, value);
    revealGiven();
    preview();
  }

  /** No value that will go into the test may stay folded away. */
  function revealGiven() {
    const details = form.querySelector("details");
    if (details && Object.values(optionsOf(details)).some(isGiven)) details.open = true;
  }

  function useProfile(name) {
    if (name && !offered().some((each) => each.name === name)) return false;
    const focused = document.activeElement;
    build({ ...optionsOf(form), profile: name });
    (focused === button ? button : form.querySelector(`[name="${focused.getAttribute("name")}"]:not([type=radio])`))?.focus();
    if (NAMING.includes(focused.getAttribute("name"))) form.elements[focused.getAttribute("name")].select();
    return true;
  }

  function edited() {
    attempt = newKey();
    show(error);
    clearTimeout(previewTimer);
    previewTimer = setTimeout(preview, TYPING_MS);
  }

  function changed({ target }) {
    if (target.name === "vin") showAttempts();
    lookUp(); // first, so that no other vehicle's values are carried into a form that is built anew
    if (!["procedure", "source", "profile"].includes(target.name)) return;
    const values = optionsOf(form);
    if (target.name === "procedure") {
      for (const { name } of ownOptions(procedure)) if (!["rated_rpm", "governed_rpm", "idle_rpm"].includes(name)) delete values[name]; // a smoke limit is no noise limit
      procedure = target.value;
      typed = !lane.procedures.includes(procedure);
      sessionStorage.setItem(`procedure ${lane.name}`, procedure);
    } else if (target.name === "source") typed = target.value === "typed";
    else localStorage.setItem(`profile ${lane.name} ${procedure}`, target.value);
    build(values);
    update(lane);
    form.querySelector(`[name=${target.name}]:is(select, :checked)`).focus();
    lookUp();
  }

  function keyed(event) {
    if (event.key !== "Enter" || !event.target.matches("input, select")) return;
    event.preventDefault();
    if (!NAMING.includes(event.target.name)) return button.focus();
    event.target.select(); // so that the next scan replaces this one
    lookUp();
  }

  function named() {
    const { vehicle, vin } = optionsOf(form);
    return JSON.stringify([procedure, vehicle ?? vin]);
  }

  /** Looks the vehicle up, unless it is still the one that was looked up last. */
  async function lookUp() {
    if (named() === lookedUp) return;
    lookedUp = named();
    show(note);
    const mine = (lookingUp = recall(procedure));
    const told = await mine;
    if (lookingUp !== mine) return;
    lookingUp = null;
    show(note, told);
    revealGiven();
    preview();
    showAttempts();
  }

  async function showAttempts() {
    const asked = () => ({ procedure, vehicle: optionsOf(form).vehicle, vin: optionsOf(form).vin });
    const query = asked();
    show(attempts);
    const answer = (query.vehicle || query.vin) && (await get(["earlier-attempts"], query, signal).catch(() => null));
    if (JSON.stringify(asked()) === JSON.stringify(query)) show(attempts, attemptsOutlook(answer?.earlier_attempts ?? []));
  }

  async function preview() {
    const asked = (latestPreview = {});
    const answer = await post(["lanes", lane.name, "preview"], { procedure, ...optionsOf(form), ...(typed && { values: ["0"] }) }).catch(() => null);
    if (asked !== latestPreview) return;
    show(limit, answer && limitOutlook(procedure, answer, lane.policy));
    const unjudged = answer && !answer.limit && !answer.refusal && definitionOf(procedure).has_limit;
    show(button, say(typed ? "judge" : unjudged && !lane.policy.require.includes("limit") ? "start_unjudged" : "start"));
    const lacking = answer?.refusal?.reasons.flatMap((reason) => reason.params.facts ?? []) ?? [];
    for (const name of lacking) form.elements[name]?.closest("details")?.toggleAttribute("open", true);
  }

  async function submit(event) {
    event.preventDefault();
    const seen = JSON.stringify(optionsOf(form));
    lookUp();
    await lookingUp;
    const options = optionsOf(form);
    if (JSON.stringify(options) !== seen) return; // the look-up filled something in, which the operator has yet to see
    sessionStorage.setItem("conditions", JSON.stringify(Object.fromEntries(KEPT.map((name) => [name, options[name]]))));
    const values = typed && { values: splitValues(form.elements.values.value) };
    try {
      const { id } = await post(["lanes", lane.name, "tests"], { procedure, ...options, ...values }, { "Idempotency-Key": attempt });
      if (!signal.aborted) (typed ? next.finished : next.running)(id);
    } catch (refusal) {
      if (!(refusal instanceof Refusal || refusal instanceof Unreachable)) throw refusal;
      show(error, refusal.message || say("offline"));
    }
  }

  function showLane(status) {
    show(badge, laneBadge(status), status.simulated && h("span", { class: "badge caution" }, say("simulated")));
    showOnChange(side, status.checks, () => [card(say("instruments"), h("div", {})), status.checks.length > 0 && card(say("checks"), checkList(status, true))]);
    show(side.querySelector("div"), instrumentList(status));
  }

  function update(status) {
    lane = status;
    showLane(lane);
    const told = laneNotices(lane, procedure, typed);
    showOnChange(notices, told, () => told.map((each) => noticeOf(lane, each)));
    if ((lane.vin ?? "") !== obdVin && [obdVin, ""].includes(form.elements.vin.value)) {
      setField(form, "vin", lane.vin);
      showAttempts();
    }
    obdVin = lane.vin ?? "";
  }

  return { update };
}
