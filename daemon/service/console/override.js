// The dialog that overrides a failed check. It takes a name and a reason, so no single key can answer it.

import { Refusal, Unreachable, post } from "./api.js";
import { h, show } from "./dom.js";
import { told } from "./notices.js";
import { me, maySupervise } from "./person.js";
import { labelled } from "./screens/fields.js";
import { say } from "./words.js";

let opened; // the newest dialog, and the state of the test that it answers

/** Gives the button that stands in place of Confirm, or nothing if the policy forbids the override. */
export const overrideButton = (view, signal) =>
  view.override === "allowed" && h("button", { type: "button", class: "override", onclick: () => ask(view, signal) }, say("override.open"));

/** Closes the dialog once its question has gone: the oil has warmed up, or another screen has answered. */
export function closeStaleOverride(view) {
  if (opened && !(view.override && view.state === opened.state)) opened.dialog.close();
}

function ask(view, signal) {
  const own = me.name != null && maySupervise;
  const needsPassword = me.sign_in && !own;
  const text = (name, attributes) => h("input", { name, required: true, maxlength: 200, autocomplete: "off", pattern: ".*[\\p{L}\\p{N}].*", ...attributes });
  const error = h("p", { class: "error", role: "alert" });
  const form = h("form", { onsubmit: allow },
    h("h1", { id: "override-title" }, say("override.title")),
    h("p", { class: "caution" }, told(view.prompt)),
    needsPassword && h("p", {}, say("override.needs_supervisor")),
    h("div", { class: "fields" },
      labelled(say(needsPassword ? "override.supervisor" : "override.by"), text("by", own && { value: me.name, readonly: true }), !needsPassword),
      // "new-password" keeps the browser from filling in a password that it has saved.
      needsPassword && labelled(say("override.password"), h("input", { name: "password", type: "password", required: true, autocomplete: "new-password" })),
      labelled(say("override.reason"), text("reason", { autofocus: own }), true)),
    h("p", { class: "muted" }, say("override.sealed")),
    error,
    h("div", { class: "actions" },
      h("button", { class: "primary" }, say("override.allow")),
      h("button", { type: "button", onclick: () => dialog.close() }, say("override.cancel"))));
  const attributes = { class: "override", "aria-labelledby": "override-title" };
  // Esc closes the dialog, and must not go on to the test screen, where it aborts the test.
  const dialog = h("dialog", { ...attributes, onclose: () => dialog.remove(), onkeydown: (event) => event.stopPropagation() }, form);
  document.body.append(dialog);
  dialog.showModal();
  opened = { dialog, state: view.state };
  signal.addEventListener("abort", () => dialog.close());

  async function allow(event) {
    event.preventDefault();
    try {
      await post(["tests", view.id, "confirm"], { state: view.state, ...Object.fromEntries(new FormData(form)) });
      dialog.close();
    } catch (refusal) {
      if (!(refusal instanceof Refusal || refusal instanceof Unreachable)) throw refusal;
      show(error, refusal.message || say("offline"));
      error.scrollIntoView({ block: "nearest" });
      form.elements.password?.select();
    }
  }
}
