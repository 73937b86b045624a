// The start form's fields. Each is made from the description of one option of a test.

import { h } from "../dom.js";
import { isUser } from "../person.js";
import { definitionOf, ownOptions, procedures } from "../procedures.js";
import { digits, named, say, term } from "../words.js";

const NUMBER = "\\s*-?\\d*[.,]?\\d+\\s*";
const NOT_THOUSANDS = "(?!\\s*[1-9]\\d{0,2}[.,]\\d{3}\\s*$)"; // 120,000 km taken for 120 would earn a new engine's wider limit
const PERCENT = "(%\\s*)?"; // a smoke limit may be an opacity

// The browser's own date field may put the month first, whatever the console's language, and a limit depends on the day.
const DATE = { class: "date", autocomplete: "off", pattern: "\\s*(\\d{4}-\\d\\d-\\d\\d|\\d\\d?\\.\\d\\d?\\.\\d{4})\\s*" };

const CONDITIONS = ["customer", "operator", "ambient_c", "pressure_kpa", "humidity_percent"];
const LEADING = 3; // a procedure declares its options in the order of its form, and so many of them always show

export const isGiven = (value) => (Array.isArray(value) ? value.length > 0 : Boolean(value) || value === 0);

/** Parts typed values at their spaces, but not at those around a slash or before a percent sign. */
export const splitValues = (text) => text.replace(/\s*\/\s*/g, "/").replace(/\s+%/g, "%").split(/,?[\s;]+/).filter(Boolean);

/** Sorts the options into the vehicle's facts that this method uses, the further ones, and the conditions. */
export function fieldGroups(profile, policy) {
  const own = ownOptions(profile.procedure);
  const isFirst = ({ name, required }, place) => place < LEADING || required || name === "class" || policy.require.includes(name);
  const allowed = (name) => !(name === "limit" && policy.forbid.includes("typed_limit"));
  const known = definitionOf(profile.procedure).options.map((each) => each.name);
  const required = policy.require.filter((name) => !CONDITIONS.includes(name));
  const first = new Set(["vehicle", "vin", ...profile.facts, ...own.filter(isFirst).map((each) => each.name), ...required]);
  return {
    first: [...first].filter((name) => known.includes(name) && allowed(name)),
    further: own.map((each) => each.name).filter((name) => !first.has(name) && allowed(name)),
    conditions: CONDITIONS.filter((name) => !own.some((each) => each.name === name) && !(name === "operator" && isUser)),
  };
}

export const labelled = (text, control, wide) => h("label", { class: wide && "wide" }, h("span", {}, text), control);

export function field(name, profile, policy = { require: [] }) {
  const definition = definitionOf(profile.procedure);
  const option = definition.options.find((each) => each.name === name);
  const text = named(`console.field.${name}.${profile.procedure}`) ?? named(`console.field.${name}`, option.description ?? name);
  const attributes = { name, required: option.required || (name !== "limit" && policy.require.includes(name)) }; // the method may give the limit
  if (option.kind === "flag") return h("label", { class: "tick" }, h("input", { type: "checkbox", name }), text);
  if (name === "class" || option.choices.length > 0) {
    const choices = name === "class" ? classesOf(profile) : option.choices;
    const multiple = option.kind === "choices";
    const choice = (each) => h("option", { value: each }, named(`console.choice.${each}`, each));
    const none = !multiple && h("option", { value: "" }, option.default ? named(`console.choice.${option.default}`, option.default) : "–");
    return choices.length > 0 && labelled(text, h("select", { ...attributes, multiple }, none, choices.map(choice)));
  }
  if (option.is_date) return labelled(text, h("input", { ...attributes, ...DATE, placeholder: say("date_shape"), title: say("a_date") }));
  const placeholder = option.default != null && digits(String(option.default));
  if (!["number", "integer"].includes(option.kind)) return labelled(text, h("input", { ...attributes, autocomplete: "off", placeholder, maxlength: 200 }));
  const input = numberInput({ ...attributes, placeholder, ...numberChecks(name, definition) });
  input.addEventListener("input", () => input.setCustomValidity(rangeFault(numberOrOpacity(input.value.trim() || "none"), option)));
  return labelled(text, input);
}

export const numberInput = (attributes) =>
  h("input", { autocomplete: "off", inputmode: "decimal", pattern: NUMBER, title: say("a_number"), ...attributes });

/** Says what is wrong with a number, in the operator's language and before the service is asked. */
function rangeFault(value, { kind, least, most }) {
  if (typeof value !== "number") return "";
  if (kind === "integer" && !Number.isInteger(value)) return say("a_whole_number");
  if (value >= (least ?? -Infinity) && value <= (most ?? Infinity)) return "";
  const bounds = { least: digits(String(least)), most: digits(String(most)) };
  return most == null ? say("at_least", bounds) : least == null ? say("at_most", bounds) : say("in_range", bounds);
}

/** A profile's limits are by class or by the kind of engine, and the engine has a field of its own. */
function classesOf(profile) {
  const engines = procedures().flatMap((each) => each.options.find(({ name }) => name === "engine")?.choices ?? []);
  return profile.classes.filter((each) => !engines.includes(each));
}

function numberChecks(name, definition) {
  // A decimal keypad has no % and no minus.
  if (name === "limit" && definition.limit_may_be_opacity) return { inputmode: null, pattern: NUMBER + PERCENT, title: say("a_smoke_limit") };
  const pattern = /_(rpm|km|nm)$/.test(name) ? NOT_THOUSANDS + NUMBER : NUMBER;
  return { inputmode: name.endsWith("_c") ? null : "decimal", pattern };
}

export function profileField(profiles, chosen) {
  const shared = (each) => profiles.some((other) => other !== each && other.title === each.title); // as a station's own profile may
  const titled = (each) => term(each.title) + (shared(each) ? ` (${each.name})` : "");
  const option = (each) => h("option", { value: each.name, selected: each === chosen }, titled(each));
  return labelled(say("field.profile"), h("select", { name: "profile" }, profiles.map(option)), true);
}

/** Reads the options that the form gives. An empty field gives none. */
export function optionsOf(form) {
  const options = {};
  for (const control of form.querySelectorAll("[name]:not([type=radio], textarea)")) {
    const text = control.value.trim();
    if (control.type === "checkbox") options[control.name] = control.checked;
    else if (control.multiple) options[control.name] = [...control.selectedOptions].map((each) => each.value);
    else if (text && control.matches(".date")) options[control.name] = isoDate(text);
    else if (text) options[control.name] = control.pattern ? numberOrOpacity(text) : text;
  }
  return options;
}

const isoDate = (text) => text.replace(/^(\d\d?)\.(\d\d?)\.(\d{4})$/, (_, day, month, year) => `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`);

/** An opacity is spelt as a result's options spell it. What is no number stays as typed, so that it is not lost unseen. */
function numberOrOpacity(text) {
  const value = Number(text.replace(",", ".").replace(/%$/, ""));
  if (Number.isNaN(value)) return text;
  return text.endsWith("%") ? `${value}%` : value;
}

export function setField(form, name, value) {
  const control = form.elements[name];
  control?.setCustomValidity?.("");
  if (control?.type === "checkbox") control.checked = Boolean(value);
  else if (control?.multiple) for (const each of control.options) each.selected = Boolean(value?.includes(each.value));
  else if (control?.options) control.value = [...control.options].find((each) => sameName(each.value, value))?.value ?? "";
  else if (control) control.value = control.pattern && !control.matches(".date") ? digits(String(value ?? "")) : (value ?? "");
}

const sameName = (a, b) => a.toLowerCase() === b?.toLowerCase(); // a class may have been given as Euro-6
