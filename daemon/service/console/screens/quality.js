// The quality manager's screen: how a period's tests came out, which certificates are ending, export and verify.

import { Refusal, Unreachable, get, post, url } from "../api.js";
import { card, h, show, table } from "../dom.js";
import { address } from "../parts.js";
import { amount, moment, named, say } from "../words.js";
import { filterForm, laneAndTest, period } from "./filters.js";
import { searchHistory } from "./history.js";

const COUNTS = ["invalid", "aborted", "retests", "typed", "overrides", "amended"];
const FOLLOW_MS = 500;
let filters; // kept while the history is looked at

const locale = () => (document.documentElement.lang === "en" ? "en-GB" : document.documentElement.lang);
const count = (value) => value.toLocaleString(locale());
const percent = (share) => (share == null ? "–" : amount(100 * share, "%", 1));
const isoDay = (year, month, day) => new Date(Date.UTC(year, month, day)).toISOString().slice(0, 10);
const dayName = (iso, style) => new Date(`${iso}T12:00`).toLocaleDateString(locale(), style);

export async function quality(root, signal) {
  const lanes = await get(["lanes"], {}, signal);
  const today = new Date();
  filters ??= { since: isoDay(today.getFullYear(), today.getMonth() - 11, 1), simulated: lanes.every((lane) => lane.simulated) };
  const form = filterForm(filters, load, period(), laneAndTest(lanes),
    h("label", { class: "tick with-simulated" }, h("input", { type: "checkbox", name: "simulated" }), say("quality.with_simulated")));
  const figures = h("div", {});
  const download = h("a", { class: "button", download: true }, say("quality.export"));
  let latest;
  show(root, h("div", { class: "quality" },
    h("h1", {}, say("quality")), card(null, form), figures,
    h("div", { class: "side-by-side" },
      card(say("quality.export_title"), h("p", { class: "muted" }, say("quality.export_means")), h("div", { class: "actions" }, download)),
      verification(signal))));
  await load();

  async function load() {
    const asked = (latest = {});
    filters = Object.fromEntries(new FormData(form));
    const { simulated: _, ...chosen } = filters;
    download.href = url(["export"], chosen);
    try {
      const found = await get(["quality"], filters, signal);
      if (asked === latest) show(figures, laidOut(found, chosen));
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof Unreachable)) throw error;
      show(figures, card(null, h("p", { class: "error", role: "alert" }, error.message || say("offline"))));
    }
  }
}

function laidOut(found, chosen) {
  const { total } = found;
  const tile = (name, value) => h("div", { class: "tile" }, h("strong", {}, value), h("span", {}, say(`quality.${name}`)));
  const link = (text, more) => h("a", { href: address("history"), onclick: () => searchHistory({ ...chosen, ...more }) }, text);
  const monthLink = (name) => {
    const [year, month] = name.split("-").map(Number);
    const [first, last] = [`${name}-01`, isoDay(year, month, 0)];
    const bounds = { since: chosen.since > first ? chosen.since : first, until: chosen.until && chosen.until < last ? chosen.until : last };
    return link(dayName(first, { month: "long", year: "numeric" }), bounds);
  };
  return [
    h("div", { class: "tiles" },
      tile("tests", count(total.tests)), tile("pass_rate", percent(total.pass_rate)), COUNTS.map((name) => tile(name, count(total[name])))),
    h("p", { class: "muted left-out" }, say("quality.left_out", { annulled: count(found.annulled), simulated: count(found.simulated) })),
    total.tests > 0 && [
      breakdown("operator", found.by_operator, (name) => link(name, { operator: name })),
      breakdown("lane", found.by_lane, (name) => link(name, { lane: name })),
      breakdown("month", found.by_month.toReversed(), monthLink),
    ],
    h("div", { class: "side-by-side" }, voidCauses(found), certificates(found.certificates)),
  ];
}

function share(value, text) {
  const filled = h("span", {});
  filled.style.width = `${100 * (value ?? 0)}%`;
  return h("span", { class: "share" }, h("span", { class: "bar" }, filled), text);
}

function breakdown(kind, rows, title) {
  const columns = ["pass_rate", "tests", "passed", "failed", ...COUNTS, "void_share"];
  const cell = (row, name) => {
    if (name === "pass_rate") return share(row.pass_rate, percent(row.pass_rate));
    if (name === "void_share") return percent(row.cycles ? row.void_cycles / row.cycles : null);
    return h("span", { class: row[name] === 0 && "muted" }, count(row[name]));
  };
  const line = (row) => ({
    cells: [row.name == null ? h("span", { class: "muted" }, say("quality.unnamed")) : title(row.name), ...columns.map((name) => cell(row, name))],
  });
  const lines = table(["", ...columns.map((name) => say(`quality.${name}`))], rows.map(line), columns.map((_, index) => index + 1));
  return card(say(`quality.by_${kind}`), h("div", { class: `breakdown by-${kind}` }, lines));
}

/** A cause with no short name is told by the first sentence of its message, without the figures of any one cycle. */
const causeName = (code) => named(`console.void_cause.${code}`) ?? named(code, code).split(/(?<=\.) /)[0].replace(/\{[^}]*\}/g, "…");

function voidCauses({ void_causes: causes, total }) {
  const line = ({ code, cycles }) => ({ title: code, cells: [causeName(code), share(cycles / total.void_cycles, count(cycles))] });
  return card(say("quality.void_causes"),
    h("p", { class: "muted" }, say("quality.void_of", { void: count(total.void_cycles), cycles: count(total.cycles) })),
    causes.length > 0 && table(["", ""], causes.map(line), [1]));
}

function certificates(ending) {
  const line = ({ lane, instrument, certificate, valid_until: until, days_left: days }) => ({
    cells: [
      [`${lane} · ${named(`console.instrument.${instrument}`, named(`role.${instrument}`, instrument))}`, h("small", { class: "muted" }, certificate)],
      [dayName(until, { dateStyle: "medium" }),
        h("small", { class: days < 0 ? "error" : "caution" }, days < 0 ? say("quality.expired") : say("quality.days_left", { days }))],
    ],
  });
  return card(say("quality.certificates"),
    ending.length > 0 ? table(["", ""], ending.map(line)) : h("p", { class: "muted" }, say("quality.no_certificates")));
}

function verification(signal) {
  const replays = h("input", { type: "checkbox" });
  const start = h("button", { onclick: () => follow(post(["verification"], { replays: replays.checked })) }, say("quality.verify"));
  const state = h("div", { class: "folder-check", role: "status" });
  follow(get(["verification"], {}, signal));
  return card(say("quality.verify_title"),
    h("p", { class: "muted" }, say("quality.verify_means")),
    h("div", { class: "actions" }, start, h("label", { class: "tick" }, replays, say("quality.verify_replays"))), state);

  async function follow(asking) {
    try {
      const check = await asking;
      start.disabled = check.state === "running";
      show(state, outcomeOf(check));
      if (start.disabled) setTimeout(() => signal.aborted || follow(get(["verification"], {}, signal)), FOLLOW_MS);
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof Unreachable)) throw error;
      start.disabled = false;
      show(state, h("p", { class: "error" }, error.message || say("offline")));
    }
  }
}

function outcomeOf({ state, started, counts, total, intact, faults, newest_seal: seal, ledger_missing: unguarded, detail }) {
  if (state === "none") return [];
  if (state === "failed") return h("p", { class: "error" }, detail);
  const done = Object.values(counts).reduce((sum, each) => sum + each, 0);
  const tally = Object.entries(counts).map(([name, value]) => `${say(`quality.state.${name}`)}: ${count(value)}`).join(" · ");
  const fault = (each) => h("li", {},
    each.recording && each.id !== "log" ? h("a", { href: address("test", each.id) }, each.id) : each.id, ` – ${say(`quality.state.${each.state}`)}`,
    h("small", { class: "muted", lang: "en" }, each.detail));
  return [
    state === "running"
      ? h("p", {}, say("quality.verifying", { done: count(done), total: count(total) }))
      : h("p", {}, h("span", { class: `badge ${intact ? "pass" : "fail"}` }, say(intact ? "quality.intact" : "quality.not_intact")), moment(started)),
    h("p", {}, tally),
    faults.length > 0 && h("ul", { class: "error" }, faults.map(fault)),
    unguarded && h("p", { class: "caution" }, say("quality.no_ledger")),
    state === "finished" && seal && h("p", { class: "muted" }, say("quality.newest_seal", { number: seal.number }), " ", h("code", {}, seal.fingerprint)),
  ];
}
