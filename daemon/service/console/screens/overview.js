// Every lane at a glance.

import { poll } from "../api.js";
import { h, show, showOnChange } from "../dom.js";
import { told } from "../notices.js";
import { address, checkList, instrumentList, laneBadge, verdictBadge } from "../parts.js";
import { procedure, say } from "../words.js";

export function overview(root, signal) {
  const grid = h("div", { class: "lanes" });
  show(root, h("h1", {}, say("lanes")), grid);
  poll(["lanes"], (lanes) => {
    const names = lanes.map((lane) => lane.name);
    showOnChange(grid, names, () => names.map((name) => h("a", { class: "card lane", href: address("lane", name) })));
    lanes.forEach((lane, i) => show(grid.children[i], tile(lane)));
  }, signal);
}

function tile(lane) {
  const last = lane.last_test;
  return [
    h("h2", {}, h("span", {}, lane.name), laneBadge(lane)),
    lane.reasons.filter((each) => !each.params.instrument).map((each) => h("p", { class: "error" }, told(each))),
    instrumentList(lane),
    lane.checks.length > 0 && checkList(lane, false),
    h("footer", {},
      lane.simulated && h("span", { class: "caution" }, say("simulated")),
      last && h("span", {}, `${say("last_test")}: ${procedure(last.procedure) ?? "–"} `, verdictBadge(last.annulled ? "annulled" : last.verdict))),
  ];
}
