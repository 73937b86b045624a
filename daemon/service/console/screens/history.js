// Past tests: search them, open one, or print several of one vehicle on a certificate.

import { Refusal, Unreachable, get } from "../api.js";
import { printCertificate } from "../certificate.js";
import { card, h, show, table } from "../dom.js";
import { address, verdictBadge } from "../parts.js";
import { moment, procedure, say, verdict, wordingsOf } from "../words.js";
import { choice, filterForm, laneAndTest, part, period } from "./filters.js";

const VERDICTS = ["pass", "fail", "conditional_pass", "conditional_fail", "measured", "invalid", "aborted", "annulled"];
const PAGE = 25;
let filters = {}; // kept while a test is opened from the list

/** Opens the history with these filters, and no others. */
export function searchHistory(chosen) {
  filters = chosen;
  location.assign(address("history"));
}

export async function history(root, signal) {
  const lanes = await get(["lanes"], {}, signal);
  const form = filterForm(filters, () => search(0),
    ["vehicle", "vin", "operator", "customer"].map(part), laneAndTest(lanes), choice("verdict", "verdict", VERDICTS, verdict), period());
  const list = h("div", { class: "history" });
  const ticked = new Set();
  const problem = h("p", { class: "error print-problem", role: "alert" });
  const print = h("button", { class: "primary", hidden: true, onclick: async () => show(problem, await printCertificate([...ticked])) });
  let latest;
  show(root, h("h1", {}, say("history")), card(null, form), card(null, list));
  if (matchMedia("(pointer: fine)").matches) form.elements.vehicle.focus(); // a phone's keyboard would hide the list
  await search(0);

  async function search(offset) {
    const asked = (latest = {});
    filters = Object.fromEntries(new FormData(form));
    const query = filters.verdict === "annulled" ? { ...filters, verdict: "", annulled: true } : filters;
    try {
      const page = await get(["tests"], { ...query, limit: PAGE, offset }, signal);
      const wordings = await wordingsOf(page.tests.map((test) => test.id), signal);
      if (asked !== latest) return;
      for (const id of ticked) if (!page.tests.some((test) => test.id === id)) tick(id, false);
      show(list, page.total ? found(page, offset, wordings) : h("p", { class: "muted" }, say("nothing_found")));
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof Unreachable)) throw error;
      show(list, h("p", { class: "error", role: "alert" }, error.message || say("offline")));
    }
  }

  function tick(id, on) {
    ticked[on ? "add" : "delete"](id);
    print.hidden = ticked.size === 0;
    show(print, `${say("certificate.print")} (${ticked.size})`);
    show(problem);
  }

  function found({ tests, total }, offset, wordings) {
    const row = (test) => ({
      onclick: ({ target }) => target.closest("label") || location.assign(address("test", test.id)),
      cells: [
        h("a", { href: address("test", test.id) }, moment(test.started)),
        test.vehicle ?? "–",
        [test.lane ?? "–", test.operator && h("small", { class: "muted" }, test.operator)],
        [procedure(test.procedure) ?? "–", marks(test)],
        verdictBadge(test.annulled ? "annulled" : test.verdict),
        !test.annulled && (wordings[test.id]?.statements ?? [test.text]).map((each) => h("div", {}, each)),
        h("label", { class: "tick", title: say("certificate.tick") },
          h("input", { type: "checkbox", "aria-label": say("certificate.tick"), checked: ticked.has(test.id), onchange: ({ target }) => tick(test.id, target.checked) })),
      ],
    });
    const turn = (text, to, possible) => h("button", { disabled: !possible, onclick: () => search(to) }, say(text));
    return [
      table(["time", "field.vehicle", "lane", "test", "verdict", "result", "certificate.column"].map((each) => say(each)), tests.map(row)),
      h("div", { class: "actions" },
        turn("newer", offset - PAGE, offset > 0), turn("older", offset + PAGE, offset + PAGE < total),
        h("span", { class: "muted" }, say("page", { first: offset + 1, last: offset + tests.length, total })), print, problem),
    ];
  }
}

function marks(test) {
  const all = {
    simulated: test.simulated,
    typed: test.origin === "entered",
    traced: test.origin === "trace",
    retest: test.retest,
    amended: test.amended,
    approved: test.approved_by,
  };
  const mark = (name) => h("span", { class: name === "approved" ? "muted" : "caution" }, say(`mark.${name}`));
  return h("small", { class: "test-marks" }, Object.keys(all).filter((name) => all[name]).map(mark));
}
