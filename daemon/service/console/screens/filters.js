// The fields that choose tests, which the history and the quality screen share.

import { h } from "../dom.js";
import { procedures } from "../procedures.js";
import { procedure, say } from "../words.js";
import { labelled } from "./fields.js";

const TYPING_MS = 200;

export const choice = (label, name, values, text) => labelled(say(label),
  h("select", { name }, h("option", { value: "" }, say("any")), values.map((each) => h("option", { value: each }, text(each)))));
export const part = (name) => labelled(say(`field.${name}`), h("input", { name, type: "search", maxlength: 200, autocomplete: "off" }));
export const period = () => ["since", "until"].map((name) => labelled(say(name), h("input", { name, type: "date", max: "9999-12-31" })));

export const laneAndTest = (lanes) => [
  choice("lane", "lane", lanes.map((lane) => lane.name), String),
  choice("test", "procedure", procedures().filter((each) => !each.check).map((each) => each.name), procedure),
];

/** Makes a form that holds `values`, and calls `search` once the typing pauses. */
export function filterForm(values, search, ...fields) {
  let timer;
  const soon = (event) => {
    event.preventDefault();
    clearTimeout(timer);
    timer = setTimeout(search, TYPING_MS);
  };
  const form = h("form", { class: "fields filters", role: "search", oninput: soon, onsubmit: soon }, fields);
  for (const [name, value] of Object.entries(values)) {
    const control = form.elements[name];
    if (control) control[control.type === "checkbox" ? "checked" : "value"] = value;
  }
  return form;
}
