// The start form's fields. Their names are those of a test's options.

import { h } from "../dom.js";
import { digits, named, say, term } from "../words.js";

const CHOICES = {
  engine: { smoke: ["aspirated", "turbocharged"], bench: ["aspirated", "turbocharged", "spark"] },
  stage: { bench: ["a", "b"] },
};
const NUMBER = "\\s*-?\\d*[.,]?\\d+\\s*";
const NOT_THOUSANDS = "(?!\\s*[1-9]\\d{0,2}[.,]\\d{3}\\s*$)"; // 120,000 km taken for 120 would earn a new engine's wider limit
const PERCENT = "(%\\s*)?"; // a smoke limit may be an opacity
const TEXTS = ["vehicle", "vin", "customer", "operator"];

export const VEHICLE = {
  smoke: ["engine", "class", "limit", "rated_rpm", "governed_rpm"],
  noise: ["rated_rpm", "limit", "governed_rpm", "positions"],
  "idle-gas": ["class", "cylinders", "odometer_km", "idle_rpm", "raised_rpm", "carburettor"],
  bench: ["engine", "stage", "rated_rpm", "displacement_l", "particulates"],
};
export const CONDITIONS = ["customer", "operator", "ambient_c", "pressure_kpa", "humidity_percent"];

export const labelled = (text, control, wide) => h("label", { class: wide && "wide" }, h("span", {}, text), control);

export function field(name, profile) {
  const text = named(`console.field.${name}.${profile.procedure}`) ?? say(`field.${name}`);
  if (name === "carburettor") return h("label", { class: "tick" }, h("input", { type: "checkbox", name }), text);
  const engines = CHOICES.engine.bench;
  const choices = name === "class" ? profile.classes.filter((each) => !engines.includes(each)) : CHOICES[name]?.[profile.procedure];
  if (choices) {
    const option = (each) => h("option", { value: each }, named(`console.choice.${each}`, each));
    return choices.length > 0 && labelled(text, h("select", { name }, h("option", { value: "" }, "–"), choices.map(option)));
  }
  const pattern = /_(rpm|km)$/.test(name) ? NOT_THOUSANDS + NUMBER : NUMBER;
  const numeric = name === "limit" && profile.procedure === "smoke"
    ? { pattern: NUMBER + PERCENT, title: say("a_smoke_limit") } // a decimal keypad has no %
    : { inputmode: name === "ambient_c" ? null : "decimal", pattern, title: say("a_number") };
  return labelled(text, h("input", { name, autocomplete: "off", ...(TEXTS.includes(name) ? { maxlength: 200 } : numeric) }));
}

export function profileField(profiles, chosen) {
  const option = (each) => h("option", { value: each.name, selected: each === chosen }, `${term(each.title)} (${each.name})`);
  return labelled(say("field.profile"), h("select", { name: "profile" }, profiles.map(option)), true);
}

/** The options that the form gives. An empty field gives none. */
export function optionsOf(form) {
  const options = {};
  for (const control of form.querySelectorAll("[name]:not([type=radio], textarea)")) {
    const text = control.value.trim();
    if (control.type === "checkbox") options[control.name] = control.checked;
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
  else if (control?.options) control.value = [...control.options].find((each) => sameName(each.value, value))?.value ?? "";
  else if (control) control.value = control.pattern ? digits(String(value ?? "")) : (value ?? "");
}

const sameName = (a, b) => a.toLowerCase() === b?.toLowerCase(); // a class may have been given as Euro-6
