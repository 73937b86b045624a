// The start of a test: the lane's instruments, the vehicle, and who and where. Or values typed in from a display.

import { Refusal, Unreachable, get, post } from "../api.js";
import { card, h, show } from "../dom.js";
import { instrumentList, laneBadge } from "../parts.js";
import { definitionOf, ownOptions, procedures as described } from "../procedures.js";
import { moment, procedure as procedureName, say } from "../words.js";
import { CONDITIONS, field, labelled, optionsOf, profileField, setField } from "./fields.js";

const KEPT = ["operator", "ambient_c", "pressure_kpa", "humidity_percent"]; // from one vehicle to the next
const isGiven = (value) => (Array.isArray(value) ? value.length > 0 : Boolean(value));
const samePlate = (a, b) => a.replace(/\s/g, "").length === b.replace(/\s/g, "").length; // given that a search matched

export function startScreen(root, signal, lane, profiles, next) {
  const procedures = described().filter((each) => each.typed || lane.procedures.includes(each.name)).map((each) => each.name);
  const ownFields = () => ownOptions(procedure).map((each) => each.name);
  const remembered = sessionStorage.getItem(`procedure ${lane.name}`);
  let procedure = procedures.includes(remembered) ? remembered : (lane.procedures[0] ?? procedures[0]);
  let typed = !lane.procedures.includes(procedure);
  let recalled = {}; // what the vehicle's last test filled in
  let plate = ""; // the one that the vehicle's fields were filled in for
  let displaced = null; // the method that was chosen before that
  let obdVin = "";
  let attempt = newKey();

  const form = h("form", { class: "start", onsubmit: submit, oninput: () => (attempt = newKey()), onchange: changed });
  const [badge, instruments, note] = [h("span", {}), h("div", {}), h("p", { class: "muted wide", role: "status" })];
  const error = h("p", { class: "error", role: "alert" });
  show(root, h("h1", {}, h("span", {}, lane.name), badge), h("div", { class: "beside" }, form, card(say("instruments"), instruments)));
  build(JSON.parse(sessionStorage.getItem("conditions") ?? "{}"));
  form.elements.vehicle.focus();
  update(lane);

  function build(values) {
    const offered = profiles.filter((each) => each.procedure === procedure);
    const profile = offered.find((each) => each.name === values.profile) ?? offered.find((each) => each.default);
    const radio = (name, value, checked, text, disabled) =>
      h("label", {}, h("input", { type: "radio", name, value, checked, disabled }), h("span", {}, text));
    const typedValues = form.elements.values?.value ?? "";
    show(form,
      card(say("test"), h("div", { class: "fields" },
        h("div", { class: "segments wide", role: "radiogroup", "aria-label": say("test") },
          procedures.map((each) => radio("procedure", each, each === procedure, procedureName(each)))),
        h("div", { class: "segments wide", role: "radiogroup", "aria-label": say("source") },
          radio("source", "live", !typed, say("source.live"), !lane.procedures.includes(procedure)),
          radio("source", "typed", typed, say("source.typed"), !definitionOf(procedure).typed)),
        profileField(offered, profile),
        typed && labelled(definitionOf(procedure).typed, h("textarea", { name: "values", rows: 2, required: true }, typedValues), true))),
      card(say("field.vehicle_group"), h("div", { class: "fields" },
        [...new Set(["vehicle", "vin", ...ownFields()])].map((name) => field(name, profile)), note)),
      card(say("conditions"), h("div", { class: "fields" }, CONDITIONS.filter((name) => !ownFields().includes(name)).map((name) => field(name, profile)))),
      h("div", { class: "actions" }, h("button", { class: "primary" }, say(typed ? "judge" : "start")), error));
    for (const [name, value] of Object.entries(values)) if (name !== "profile") setField(form, name, value);
  }

  function changed({ target }) {
    if (target.name === "vehicle") recall();
    if (!["procedure", "source", "profile"].includes(target.name)) return;
    const values = optionsOf(form);
    if (target.name === "procedure") {
      for (const name of ownFields()) if (!name.endsWith("_rpm")) delete values[name]; // a smoke limit is no noise limit
      procedure = target.value;
      typed = !lane.procedures.includes(procedure);
      sessionStorage.setItem(`procedure ${lane.name}`, procedure);
    } else if (target.name === "source") typed = target.value === "typed";
    build(values);
    form.querySelector(`[name=${target.name}]:is(select, :checked)`).focus();
    if (target.name === "procedure") recall();
  }

  /** Fills only empty fields, and first takes back what another vehicle's test had filled in. */
  async function recall() {
    const [vehicle, asked] = [form.elements.vehicle.value.trim(), procedure];
    const before = optionsOf(form);
    for (const [name, value] of Object.entries(recalled)) if (String(before[name]) === String(value)) setField(form, name, name === "profile" ? displaced : null);
    recalled = {};
    const left = optionsOf(form); // typed by hand: the plate may only have been corrected, so they stay
    const inherits = plate && plate !== vehicle && ownFields().some((name) => isGiven(left[name]));
    const caution = inherits && h("strong", {}, say("other_plate", { plate }), " ");
    plate = vehicle;
    show(note, caution);
    const last = await lastTest(vehicle, asked).catch(() => null); // by then the focus has moved, and survives a rebuild
    if (vehicle !== form.elements.vehicle.value.trim() || asked !== procedure) return;
    const now = optionsOf(form);
    if (last && last.profile !== now.profile && profiles.some((each) => each.name === last.profile)) {
      displaced = now.profile;
      choose((recalled.profile = last.profile));
    } else if (now.profile !== before.profile) choose(now.profile);
    if (!last) return;
    const names = ["vin", "customer", ...ownOptions(procedure).filter((each) => each.recalled).map((each) => each.name)];
    for (const name of names.filter((each) => each in last.options && !isGiven(now[each]))) {
      setField(form, name, last.options[name]);
      recalled[name] = optionsOf(form)[name];
    }
    show(note, caution, say("recalled", { date: moment(last.started) }));
  }

  function choose(profile) {
    const focused = document.activeElement.getAttribute("name");
    build({ ...optionsOf(form), profile });
    form.querySelector(`[name="${focused}"]:not([type=radio])`)?.focus();
  }

  async function lastTest(vehicle, asked) {
    if (!vehicle) return new Promise((resolve) => setTimeout(resolve));
    const { tests } = await get(["tests"], { vehicle, procedure: asked, limit: 50 }, signal);
    const found = tests.find((each) => samePlate(each.vehicle, vehicle));
    return found && (await get(["tests", found.id], {}, signal)).result;
  }

  async function submit(event) {
    event.preventDefault();
    const options = optionsOf(form);
    sessionStorage.setItem("conditions", JSON.stringify(Object.fromEntries(KEPT.map((name) => [name, options[name]]))));
    const values = typed && { values: form.elements.values.value.replace(/\s*\/\s*/g, "/").replace(/\s+%/g, "%").split(/,?[\s;]+/).filter(Boolean) };
    try {
      const { id } = await post(["lanes", lane.name, "tests"], { procedure, ...options, ...values }, { "Idempotency-Key": attempt });
      if (!signal.aborted) (typed ? next.finished : next.running)(id);
    } catch (refusal) {
      if (!(refusal instanceof Refusal || refusal instanceof Unreachable)) throw refusal;
      show(error, refusal.message || say("offline")); // a lane that is not ready for one test may be for another
    }
  }

  function update(status) {
    lane = status;
    show(badge, laneBadge(lane), lane.simulated && h("span", { class: "badge caution" }, say("simulated")));
    show(instruments, instrumentList(lane));
    if ((lane.vin ?? "") !== obdVin && [obdVin, ""].includes(form.elements.vin.value)) setField(form, "vin", lane.vin);
    obdVin = lane.vin ?? "";
  }

  return { update };
}

/** `crypto.randomUUID` is missing on plain HTTP. */
const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
