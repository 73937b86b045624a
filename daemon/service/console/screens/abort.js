// The abort of a running test, which asks first. The question covers nothing, since the test goes on meanwhile.

import { h, onKey } from "../dom.js";
import { say } from "../words.js";

export function abortControl(abort, signal) {
  const ask = (open) => {
    if (!open) [question, ...question.children].forEach((each) => each.blur());
    question.hidden = !open;
    button.hidden = open;
    if (open) question.focus(); // and no button, so that Space still answers the test's own prompt
  };
  const onEnter = (event) => event.key === "Enter" && event.target === question && !event.repeat && abort();
  const button = h("button", { onclick: () => ask(true) }, say("abort"), h("kbd", {}, "Esc"));
  const question = h("div", { class: "abort", role: "alertdialog", "aria-label": say("abort_ask"), tabindex: -1, hidden: true, onkeydown: onEnter },
    h("strong", {}, say("abort_ask")),
    h("button", { class: "danger", onclick: abort }, say("abort_yes"), h("kbd", {}, "Enter")),
    h("button", { onclick: () => ask(false) }, say("abort_no"), h("kbd", {}, "Esc")));
  onKey("Escape", () => ask(question.hidden), signal);
  return [button, question];
}
