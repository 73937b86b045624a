// A running test, to be read from the driver's seat: one huge prompt, the live values, the chart and the cycles.

import { get, post } from "../api.js";
import { beep } from "../beep.js";
import { Chart } from "../chart.js";
import { h, onKey, show, showOnChange, svg } from "../dom.js";
import { gauges } from "../gauge.js";
import { told } from "../notices.js";
import { closeStaleOverride, overrideButton } from "../override.js";
import { cycleName, faultsOf, statusOf, valuesOf } from "../parts.js";
import { mayOperate } from "../person.js";
import { peakQuantity, promptOf } from "../procedures.js";
import { figure, readouts } from "../quantities.js";
import { named, procedure as procedureName, say } from "../words.js";
import { abortControl } from "./abort.js";

const WINDOW_S = 90; // shows the last four smoke cycles, and more
const LONG_PROMPT = 110; // letters; a longer one is set smaller
const LOST_MS = 1500; // views that come further apart than this may have missed a gap in the readings
// A shape for each kind of prompt, so that none rests on colour alone.
const SHAPES = {
  go: "M6 14h88L50 92z",
  hold: "M12 12h76v76H12z",
  stop: "M6 86h88L50 8z",
  wait: "M50 6a44 44 0 1 0 .01 0zm0 15a29 29 0 1 1-.01 0z",
  ask: "M50 2l48 48-48 48L2 50z",
};

const kindOf = (view) => (view.confirm ? "ask" : promptOf(view).cue);

/** Always gives the unit, so that the time cannot be read as the number of a cycle. */
function timeLeft(seconds) {
  const whole = Math.max(1, Math.ceil(seconds));
  return whole < 100 ? say("seconds_left", { seconds: whole }) : say("minutes_left", { minutes: Math.floor(whole / 60), seconds: whole % 60 });
}

/** A bar that drains as the time runs out. */
function countdownBar() {
  const bar = h("span", {});
  const words = h("span", {});
  const element = h("div", { class: "countdown", "aria-hidden": "true" }, h("span", { class: "drain" }, bar), words);
  let state, longestS;
  const update = (view) => {
    longestS = Math.max(view.state === state ? longestS : 0, view.countdown_s ?? 0);
    state = view.state;
    element.hidden = view.countdown_s == null;
    bar.style.width = `${(100 * view.countdown_s) / (longestS || 1)}%`;
    show(words, timeLeft(view.countdown_s));
  };
  return { element, update };
}

export function testScreen(root, signal, id) {
  const part = (name, attributes) => h("div", { class: name, ...attributes });
  const [prompt, values, dials, cycles] = [part("prompt"), part("readouts"), part("gauges"), part("cycles")];
  const [advice, title, error] = [part("advice", { role: "status" }), part("muted"), part("error", { role: "alert" })];
  const waiting = part("waiting", { role: "status" });
  const progress = part("progress");
  const countdown = countdownBar();
  const chart = new Chart(signal);
  const series = {};
  const seen = new Set();
  let view;
  let viewedMs = performance.now();

  const send = (action, body) => post(["tests", id, action], body).then(() => show(error), (refusal) => show(error, refusal.message));
  // The state goes along, so that a late key never answers the next question.
  const confirm = (value) => mayOperate && view?.confirm && !view.override && send("confirm", { state: view.state, ...(value && { value }) });
  onKey(" ", () => confirm(), signal);
  show(root, h("div", { class: "running" },
    h("div", { class: "top" }, prompt, values), dials, advice, waiting, chart.element,
    h("div", { class: "bottom" }, cycles, error, title, mayOperate && abortControl(() => send("abort"), signal))));

  /** Views only sample the readings, and miss those from before this screen opened. The recording has them all. */
  async function catchUp() {
    const trace = await get(["tests", id, "trace"], {}, signal).catch(() => ({}));
    for (const [quantity, points] of Object.entries(trace)) {
      const lastS = points.at(-1)?.[0] ?? -Infinity;
      series[quantity] = [...points, ...(series[quantity] ?? []).filter(([timeS]) => timeS > lastS)];
    }
  }

  function promptParts(kind) {
    const word = named(`state.${view.state}`, view.state);
    const typed = view.asks_value && h("input", { "aria-label": view.prompt.message, autocomplete: "off" });
    const confirmButton = h("button", {}, say("confirm"), h("kbd", {}, typed ? "Enter" : say("space")));
    const answer = (event) => {
      event.preventDefault();
      confirm(typed ? typed.value.trim() : "");
    };
    prompt.className = `prompt live ${kind}`;
    prompt.classList.toggle("long", told(view.prompt).length > LONG_PROMPT);
    prompt.classList.toggle("override", Boolean(view.override));
    prompt.dataset.state = view.state;
    prompt.style.setProperty("--letters", Math.max(7, word.length));
    if (typed) queueMicrotask(() => typed.focus());
    return [
      h("div", { class: "pace" }, progress, countdown.element),
      h("div", { class: "word", role: "alert" }, svg("svg", { viewBox: "0 0 100 100" }, svg("path", { d: SHAPES[kind] })), word),
      h("form", { onsubmit: answer },
        h("p", {}, told(view.prompt)), typed,
        mayOperate && (view.override ? overrideButton(view, signal) : view.confirm && confirmButton)),
    ];
  }

  function chip(cycle) {
    const quantity = "peak_standard_n" in cycle ? "n" : peakQuantity(view.procedure); // the rule then goes by the opacity
    const attributes = { class: `chip ${statusOf(cycle)}`, title: faultsOf(cycle) || cycleName(view.procedure, cycle) };
    return h("span", attributes, h("small", {}, cycle.number), figure(quantity, valuesOf(view.procedure, cycle)[quantity]), quantity === "n" && h("small", {}, "%"));
  }

  function update(next) {
    const before = view;
    view = next;
    closeStaleOverride(view);
    const kind = kindOf(view);
    if (!before || (view.cycles.length > before.cycles.length && view.cycles.at(-1).peak_s != null)) catchUp();
    if (before && before.state !== view.state) beep(kind);
    showOnChange(prompt, [view.state, view.prompt.message, view.confirm], () => promptParts(kind));
    countdown.update(view);
    show(progress, view.progress && say("progress", { cycle: cycleName(view.procedure, { number: view.progress.attempt }), needed: view.progress.needed }));

    const unbroken = performance.now() - viewedMs < LOST_MS;
    viewedMs = performance.now();
    if (!unbroken) catchUp();
    for (const quantity of Object.keys(view.live)) seen.add(quantity);
    for (const quantity of seen) {
      const points = (series[quantity] ??= []);
      if (!(points.at(-1)?.[0] > view.time_s)) points.push([view.time_s, view.live[quantity] ?? null, unbroken]);
      if (points[0][0] < view.time_s - 2 * WINDOW_S) series[quantity] = points.filter(([timeS]) => timeS >= view.time_s - WINDOW_S);
    }
    show(values, readouts(view.procedure, view.live, seen));
    show(dials, gauges(view));
    const toS = Math.max(WINDOW_S, view.time_s + 3);
    chart.draw({ ...view, series, fromS: toS - WINDOW_S, toS, nowS: view.time_s });

    showOnChange(cycles, view.cycles, () => view.cycles.map(chip));
    const lastVoid = view.cycles.slice(-2).findLast((cycle) => !cycle.valid);
    showOnChange(advice, lastVoid ?? null, () =>
      lastVoid && [h("strong", {}, say("void", { cycle: cycleName(view.procedure, lastVoid) })), " ", faultsOf(lastVoid)]);
    showOnChange(waiting, view.waiting, () => view.waiting && told(view.waiting));
    showOnChange(title, view.vehicle, () => [procedureName(view.procedure), view.vehicle].filter(Boolean).join(" · "));
  }

  return { update };
}
