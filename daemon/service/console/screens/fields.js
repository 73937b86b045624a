// The start form's fields. Each is made from the description of one option of a test.

import { h } from "../dom.js";
import { definitionOf, procedures } from "../procedures.js";
import { digits, named, say, term } from "../words.js";

const NUMBER = "\\s*-?\\d*[.,]?\\d+\\s*";
const NOT_THOUSANDS = "(?!\\s*[1-9]\\d{0,2}[.,]\\d{3}\\s*$)"; // 120,000 km taken for 120 would earn a new engine's wider limit
const PERCENT = "(%\\s*)?"; // a smoke limit may be an opacity

export const CONDITIONS = ["customer", "operator", "ambient_c", "pressure_kpa", "humidity_percent"];

export const labelled = (text, control, wide) => h("label", { class: wide && "wide" }, h("span", {}, text), control);

export function field(name, profile) {
  const definition = definitionOf(profile.procedure);
  const option = definition.options.find((each) => each.name === name);
  const text = named(`console.field.${name}.${profile.procedure}`) ?? named(`console.field.${name}`, option.description ?? name);
  const attributes = { name, required: option.required };
  if (option.kind === "flag") return h("label", { class: "tick" }, h("input", { type: "checkbox", name }), text);
  if (name === "class" || option.choices.length > 0) {
    const choices = name === "class" ? classesOf(profile) : option.choices;
    const multiple = option.kind === "choices";
    const choice = (each) => h("option", { value: each }, named(`console.choice.${each}`, each));
    const none = !multiple && h("option", { value: "" }, option.default ? named(`console.choice.${option.default}`, option.default) : "–");
    return choices.length > 0 && labelled(text, h("select", { ...attributes, multiple }, none, choices.map(choice)));
  }
  const numeric = ["number", "integer"].includes(option.kind);
  const checks = numeric ? numberChecks(name, definition) : { maxlength: 200 };
  const placeholder = option.default != null && (numeric ? digits(String(option.default)) : option.default);
  return labelled(text, h("input", { ...attributes, autocomplete: "off", placeholder, ...checks }));
}

/** A profile's limits are by class or by the kind of engine, and the engine has a field of its own. */
function classesOf(profile) {
  const engines = procedures().flatMap((each) => each.options.find(({ name }) => name === "engine")?.choices ?? []);
  return profile.classes.filter((each) => !engines.includes(each));
}

function numberChecks(name, definition) {
  // A decimal keypad has no % and no minus.
  if (name === "limit" && definition.limit_may_be_opacity) return { pattern: NUMBER + PERCENT, title: say("a_smoke_limit") };
  const pattern = /_(rpm|km|nm)$/.test(name) ? NOT_THOUSANDS + NUMBER : NUMBER;
  return { inputmode: name.endsWith("_c") ? null : "decimal", pattern, title: say("a_number") };
}

export function profileField(profiles, chosen) {
  const option = (each) => h("option", { value: each.name, selected: each === chosen }, `${term(each.title)} (${each.name})`);
  return labelled(say("field.profile"), h("select", { name: "profile" }, profiles.map(option)), true);
}

/** Reads the options that the form gives. An empty field gives none. */
export function optionsOf(form) {
  const options = {};
  for (const control of form.querySelectorAll("[name]:not([type=radio], textarea)")) {
    const text = control.value.trim();
    if (control.type === "checkbox") options[control.name] = control.checked;
    else if (control.multiple) options[control.name] = [...control.selectedOptions].map((each) => each.value);
    else if (text) options[control.name] = control.pattern ? numberOrOpacity(text) : text;
  }
  return options;
}

/** An opacity is spelt as a result's options spell it. What is no number stays as typed, so that it is not lost unseen. */
function numberOrOpacity(text) {
  const value = Number(text.replace(",", ".").replace(/%$/, ""));
  if (Number.isNaN(value)) return text;
  return text.endsWith("%") ? `${value}%` : value;
}

export function setField(form, name, value) {
  const control = form.elements[name];
  if (control?.type === "checkbox") control.checked = Boolean(value);
  else if (control?.multiple) for (const each of control.options) each.selected = Boolean(value?.includes(each.value));
  else if (control?.options) control.value = [...control.options].find((each) => sameName(each.value, value))?.value ?? "";
  else if (control) control.value = control.pattern ? digits(String(value ?? "")) : (value ?? "");
}

const sameName = (a, b) => a.toLowerCase() === b?.toLowerCase(); // a class may have been given as Euro-6
