// The sealed log, for an auditor: whether it is intact, and its entries, newest first.

import { Refusal, Unreachable, get } from "../api.js";
import { card, h, show, table } from "../dom.js";
import { named, say } from "../words.js";
import { labelled } from "./fields.js";

const EVENTS = [
  "signed_in", "signed_out", "sign_in_refused", "refused", "omitted", "user_added", "user_removed", "password_changed",
  "token_added", "token_revoked", "users_edited", "policy_changed", "head_lost",
];
const WORRYING = ["sign_in_refused", "refused", "omitted", "users_edited", "head_lost"];
const PAGE = 50;
const TYPING_MS = 300;

const eventName = (event) => named(`console.log.event.${event}`, event);

function toTheSecond(iso) {
  const language = document.documentElement.lang;
  return new Date(iso).toLocaleString(language === "en" ? "en-GB" : language, { dateStyle: "medium", timeStyle: "medium" });
}

export async function log(root, signal) {
  let timer, latest;
  const soon = (event) => {
    event.preventDefault();
    clearTimeout(timer);
    timer = setTimeout(search, TYPING_MS, []);
  };
  const form = h("form", { class: "fields", role: "search", oninput: soon, onsubmit: soon },
    labelled(say("log.name"), h("input", { name: "name", type: "search", maxlength: 200, autocomplete: "off" })),
    labelled(say("log.event"), h("select", { name: "event" },
      h("option", { value: "" }, say("any")), EVENTS.map((each) => h("option", { value: each }, eventName(each))))));
  const state = h("span", {});
  const faults = h("div", { role: "alert" });
  const list = h("div", { class: "entries" }, h("p", { class: "muted" }, "…"));
  show(root, h("div", { class: "log" }, h("h1", {}, say("log"), state), faults, card(null, form), card(null, list)));
  await search([]);

  /** `turned` holds the `before` of each page that led here, so that Newer can go back. */
  async function search(turned) {
    const asked = (latest = {});
    try {
      const page = await get(["log"], { ...Object.fromEntries(new FormData(form)), limit: PAGE, before: turned.at(-1) }, signal);
      if (asked !== latest) return;
      show(state, h("span", { class: `badge ${page.intact ? "pass" : "fail"}` }, say(page.intact ? "log.intact" : "log.altered")));
      show(faults, !page.intact && card(null, page.faults.map((each) => h("p", { class: "error" }, each.message))));
      show(list, page.total ? found(page, turned) : h("p", { class: "muted" }, say("log.empty")));
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof Unreachable)) throw error;
      show(state);
      show(list, h("p", { class: "error", role: "alert" }, error.message || say("offline")));
    }
  }

  function found({ entries, total, older }, turned) {
    const row = (entry) => ({
      cells: [
        entry.number, toTheSecond(entry.time), entry.name ?? "–",
        h("span", { class: WORRYING.includes(entry.event) && "caution" }, eventName(entry.event)), entry.message,
      ],
    });
    const turn = (text, to, possible) => h("button", { disabled: !possible, onclick: () => search(to) }, say(text));
    return [
      table(["log.number", "time", "log.name", "log.event", "log.details"].map((each) => say(each)), entries.map(row), [0]),
      h("div", { class: "actions" },
        turn("newer", turned.slice(0, -1), turned.length > 0), turn("older", [...turned, older], older),
        h("span", { class: "muted" }, say("log.count", { total }))),
    ];
  }
}
