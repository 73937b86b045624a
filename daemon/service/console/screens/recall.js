// Looks a vehicle up, and fills the start form in from its last test.

import { get } from "../api.js";
import { h } from "../dom.js";
import { ownOptions } from "../procedures.js";
import { moment, say } from "../words.js";
import { isGiven, optionsOf, setField } from "./fields.js";

const SEARCHED = 50;
const compact = (text) => (text ?? "").replace(/[\s‐–—-]/g, "");

/**
 * `useProfile(name)` chooses a method if the lane allows it, and the usual one if it is given none. `repeated` is the test
 * from which the form has been filled in already, if there is one.
 */
export function vehicleRecall(form, useProfile, signal, repeated) {
  const filled = optionsOf(form);
  const inherited = repeated ? ["vin", "customer", "odometer_km", ...ownOptions(repeated.procedure).map((each) => each.name)] : [];
  let recalled = Object.fromEntries(inherited.map((name) => [name, filled[name]])); // what an earlier test filled in
  let plate = filled.vehicle ?? ""; // the one that the vehicle's fields were filled in for
  let latest;

  async function lastTest(options, procedure) {
    const key = options.vehicle ? "vehicle" : "vin";
    const wanted = options[key];
    if (!wanted) return new Promise((resolve) => setTimeout(resolve));
    const { tests } = await get(["tests"], { [key]: wanted, procedure, limit: SEARCHED }, signal);
    const found = tests.find((each) => !each.annulled && compact(each[key]).length === compact(wanted).length); // a search matches any part
    return found && (await get(["tests", found.id], {}, signal)).result;
  }

  /**
   * Fills only empty fields, and first takes back what another vehicle's test had filled in. It gives the note for the
   * operator, or null if a later look-up has overtaken this one.
   */
  return async function recall(procedure) {
    const asked = (latest = {});
    const { profile: recalledProfile, ...others } = recalled;
    const before = optionsOf(form);
    for (const [name, value] of Object.entries(others)) if (String(before[name]) === String(value)) setField(form, name, null);
    recalled = recalledProfile ? { profile: recalledProfile } : {};
    const left = optionsOf(form); // typed by hand: the plate may only have been corrected, so they stay
    const inherits = plate && plate !== (left.vehicle ?? "") && ownOptions(procedure).some(({ name }) => isGiven(left[name]));
    const caution = inherits && h("strong", { class: "caution" }, say("other_plate", { plate }), " ");
    plate = left.vehicle ?? "";
    const last = await lastTest(left, procedure).catch(() => null); // by then the focus has moved, and survives a rebuild
    if (asked !== latest) return null;
    if (optionsOf(form).profile === recalledProfile) useProfile();
    recalled = {};
    if (!last) return [caution, plate && last === undefined && say("not_known")].filter(Boolean);
    if (last.profile !== optionsOf(form).profile && useProfile(last.profile)) recalled.profile = last.profile;
    const now = optionsOf(form);
    const names = ["vin", "customer", ...ownOptions(procedure).filter((each) => each.recalled).map((each) => each.name)];
    for (const name of names.filter((each) => each in last.options && form.elements[each] && !isGiven(now[each]))) {
      setField(form, name, last.options[name]);
      recalled[name] = optionsOf(form)[name];
    }
    return [caution, say("recalled", { date: moment(last.started) })];
  };
}
