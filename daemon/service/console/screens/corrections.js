// What may be done with a finished test: print its certificate, amend, approve or annul it. And what has been done.

import { Refusal, Unreachable, get, post, url } from "../api.js";
import { printCertificate } from "../certificate.js";
import { card, h, show } from "../dom.js";
import { isUser, mayOperate, maySupervise } from "../person.js";
import { definitionOf } from "../procedures.js";
import { digits, fill, moment, named, say, verdict } from "../words.js";
import { field, labelled, optionsOf } from "./fields.js";

const fieldName = (key) => named(`corrections.field.${key}`, key);

export function certificateButton({ id, procedure }) {
  const problem = h("p", { class: "error print-problem", role: "alert" });
  const print = async () => show(problem, await printCertificate([id]));
  return !definitionOf(procedure).check && [h("button", { class: "print", onclick: print }, say("certificate.print")), problem];
}

/** Gives the buttons that this person may use on this test. */
export function correctionButtons(outcome) {
  const button = (act) => h("button", { class: act, onclick: () => ask(act, outcome) }, say(`correct.${act}`));
  return !outcome.annulled && [
    mayOperate && !definitionOf(outcome.procedure).check && button("amend"),
    maySupervise && !outcome.approved_by && button("approve"),
    maySupervise && button("annul"),
  ];
}

/** Gives the banner that takes the verdict's place, for an annulled test. */
export function annulledBanner(outcome) {
  const { by, made, reason } = outcome.corrections.at(-1);
  return h("section", { class: "verdict annulled-test" },
    h("h1", {}, verdict("annulled")),
    h("div", {},
      h("p", { class: "reason" }, reason),
      h("p", {}, fill("corrections.annulment_by", { name: by, moment: moment(made) }), " ",
        fill("corrections.annulled_was", { verdict: verdict(outcome.verdict) })),
      h("p", {}, [outcome.vehicle, outcome.station, moment(outcome.started)].filter(Boolean).map((each) => h("span", { class: "about" }, each)))));
}

/** Gives the badges for a verdict's banner. */
export const correctionMarks = ({ corrections = [], approved_by: approver }) => [
  corrections.some((each) => each.kind === "amendment") && h("span", { class: "badge" }, say("mark.amended")),
  approver && h("span", { class: "badge" }, say("mark.approved")),
];

export function correctionList({ id, corrections = [], annulled }) {
  const shown = (key, value) => (value == null ? "–" : key === "verdict" ? verdict(value) : typeof value === "number" ? digits(String(value)) : value);
  const change = ([key, each]) =>
    h("p", {}, `${fieldName(key)}: `, h(each.old == null ? "span" : "del", {}, shown(key, each.old)), " → ", h("strong", {}, shown(key, each.new)));
  const item = ({ kind, by, made, reason, changes }, index) => h("li", {},
    h("p", { class: "muted" }, fill(`corrections.${kind}_by`, { name: by, moment: moment(made) }),
      kind === "approval" && !annulled && index < corrections.length - 1 && h("span", { class: "caution" }, ` ${say("correct.lapsed")}`)),
    Object.entries(changes).map(change),
    reason && h("p", {}, `${fill("corrections.reason")}: ${reason}`));
  return corrections.length > 0 && card(fill("section.corrections"),
    h("ol", { class: "corrections" }, corrections.map(item)),
    h("a", { class: "muted", href: url(["tests", id, "corrections"]), download: true }, say("correct.file")));
}

async function ask(act, outcome) {
  const offered = act === "amend" ? await get(["tests", outcome.id, "amendable"]).catch(() => null) : { particulars: [], missing: [] };
  if (!offered || document.querySelector("dialog.correct")) return;
  const before = (key) => outcome.options[key] ?? "";
  const text = (name, attributes) => h("input", { name, maxlength: 200, autocomplete: "off", ...attributes });
  const problem = h("p", { class: "error", role: "alert" });
  const confirm = h("button", { class: act === "annul" ? "danger" : "primary" }, say(`correct.${act}.confirm`));
  const form = h("form", { onsubmit: submit },
    h("h1", { id: "correct-title" }, say(`correct.${act}.title`)),
    h("p", {}, h("strong", {}, [outcome.vehicle, verdict(outcome.verdict), moment(outcome.started)].filter(Boolean).join(" · "))),
    h("p", { class: "muted" }, say(`correct.${act}.means`)),
    h("div", { class: "fields" },
      offered.particulars.map((key) => labelled(say(`field.${key}`), text(key, { value: before(key) }))),
      offered.missing.map((key) => field(key, { procedure: outcome.procedure })),
      offered.missing.length > 0 && h("p", { class: "wide caution" }, say("correct.judged_again")),
      labelled(say(act === "approve" ? "correct.remark" : "correct.reason"), text("reason", { maxlength: 500, required: act !== "approve" }), true),
      !isUser && labelled(say("correct.by"), text("by", { required: true, value: sessionStorage.getItem("corrected by") }), true)),
    act === "amend" && outcome.approved_by && h("p", { class: "caution" }, say("correct.will_lapse")),
    problem,
    h("div", { class: "actions" }, confirm, h("button", { type: "button", onclick: () => dialog.close() }, say("correct.cancel"))));
  const dialog = h("dialog", { class: "correct", "aria-labelledby": "correct-title", onclose: () => dialog.remove() }, form);
  document.querySelector("main > div").append(dialog); // so that it goes with its screen
  dialog.showModal();

  async function submit(event) {
    event.preventDefault();
    const body = optionsOf(form);
    body.seen = outcome.corrections?.length ?? 0;
    for (const key of offered.particulars) {
      const typed = body[key] ?? ""; // an emptied field removes the value
      body[key] = typed === before(key) ? undefined : typed;
    }
    confirm.disabled = true;
    try {
      await post(["tests", outcome.id, act], body);
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof Unreachable)) throw error;
      confirm.disabled = false;
      return show(problem, error.message || say("offline"));
    }
    if (body.by) sessionStorage.setItem("corrected by", body.by);
    dialog.close();
    dispatchEvent(new Event("hashchange")); // the screen is drawn again
  }
}
