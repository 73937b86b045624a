// Past tests: search them, and open one.

import { Refusal, Unreachable, get } from "../api.js";
import { card, h, show, table } from "../dom.js";
import { address, verdictBadge } from "../parts.js";
import { moment, procedure, say, verdict, wordingsOf } from "../words.js";
import { labelled } from "./fields.js";

const VERDICTS = ["pass", "fail", "conditional_pass", "conditional_fail", "measured", "invalid", "aborted"];
const PAGE = 25;
const TYPING_MS = 200;
let filters = {}; // kept while a test is opened from the list

export async function history(root, signal) {
  const lanes = await get(["lanes"], {}, signal);
  const choice = (name, values, text) =>
    h("select", { name }, h("option", { value: "" }, say("any")), values.map((each) => h("option", { value: each }, text(each))));
  let timer, latest;
  const soon = (event) => {
    event.preventDefault();
    clearTimeout(timer);
    timer = setTimeout(search, TYPING_MS, 0);
  };
  const form = h("form", { class: "fields", role: "search", oninput: soon, onsubmit: soon },
    labelled(say("field.vehicle"), h("input", { name: "vehicle", type: "search", maxlength: 200, autocomplete: "off" })),
    labelled(say("lane"), choice("lane", lanes.map((lane) => lane.name), String)),
    labelled(say("verdict"), choice("verdict", VERDICTS, verdict)),
    labelled(say("since"), h("input", { name: "since", type: "date", max: "9999-12-31" })),
    labelled(say("until"), h("input", { name: "until", type: "date", max: "9999-12-31" })));
  const list = h("div", { class: "history" });
  show(root, h("h1", {}, say("history")), card(null, form), card(null, list));
  for (const [name, value] of Object.entries(filters)) form.elements[name].value = value;
  form.elements.vehicle.focus();
  await search(0);

  async function search(offset) {
    const asked = (latest = {});
    filters = Object.fromEntries(new FormData(form));
    try {
      const page = await get(["tests"], { ...filters, limit: PAGE, offset }, signal);
      const wordings = await wordingsOf(page.tests.map((test) => test.id), signal);
      if (asked === latest) show(list, page.total ? found(page, offset, wordings) : h("p", { class: "muted" }, say("nothing_found")));
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof Unreachable)) throw error;
      show(list, h("p", { class: "error", role: "alert" }, error.message || say("offline")));
    }
  }

  function found({ tests, total }, offset, wordings) {
    const row = (test) => ({
      onclick: () => location.assign(address("test", test.id)),
      cells: [
        h("a", { href: address("test", test.id) }, moment(test.started)),
        test.vehicle ?? "–",
        test.lane ?? "–",
        [procedure(test.procedure) ?? "–", test.simulated && h("span", { class: "caution" }, ` · ${say("simulated")}`)],
        verdictBadge(test.verdict),
        (wordings[test.id]?.statements ?? [test.text]).map((each) => h("div", {}, each)),
      ],
    });
    const turn = (text, to, possible) => h("button", { disabled: !possible, onclick: () => search(to) }, say(text));
    return [
      table(["time", "field.vehicle", "lane", "test", "verdict", "result"].map((each) => say(each)), tests.map(row)),
      h("div", { class: "actions" },
        turn("newer", offset - PAGE, offset > 0), turn("older", offset + PAGE, offset + PAGE < total),
        h("span", { class: "muted" }, say("page", { first: offset + 1, last: offset + tests.length, total }))),
    ];
  }
}
