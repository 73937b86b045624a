// A past test's trace, played back on the live chart.

import { Chart } from "../chart.js";
import { h, show } from "../dom.js";
import { shownBy } from "../procedures.js";
import { summary } from "../quantities.js";
import { number, say } from "../words.js";

const SPEEDS = [1, 4, 16, 64];
const FRESH_S = 1.5;

/** Returns null for a test with no trace. */
export function playback(result, series, signal) {
  const endS = Math.max(0, ...Object.values(series).map((points) => points.at(-1)?.[0] ?? 0));
  if (endS === 0 || shownBy(result.procedure).length === 0) return null;
  const chart = new Chart(signal);
  const slider = h("input", { type: "range", min: 0, max: endS, step: "any", value: endS, "aria-label": say("time"), oninput: draw });
  const speed = h("select", { "aria-label": say("speed") }, SPEEDS.map((each) => h("option", { value: each, selected: each === 4 }, `×${each}`)));
  const button = h("button", { onclick: () => play(!playing) }, say("play"));
  const values = h("output", { class: "muted", "aria-live": "off" });
  let playing = false;
  let frameMs, frame;

  function draw() {
    const nowS = slider.valueAsNumber;
    const { procedure, cycles, band, target: gauge } = result;
    chart.draw({ procedure, series, cycles, band, gauge, fromS: 0, toS: endS, nowS: nowS + 1e-6 });
    const latest = shownBy(procedure).map((each) => [each, series[each]?.findLast(([timeS]) => timeS <= nowS)]);
    const live = latest.filter(([, point]) => point?.[1] != null && nowS - point[0] < FRESH_S).map(([each, point]) => [each, point[1]]);
    show(values, `${say("seconds", { seconds: number(nowS, 1) })}  ·  ${summary(Object.fromEntries(live))}`);
  }

  const atEnd = () => slider.valueAsNumber >= endS - 1e-6;

  function play(on) {
    playing = on;
    show(button, say(on ? "pause" : "play"));
    cancelAnimationFrame(frame);
    if (!on) return;
    if (atEnd()) slider.value = 0;
    frameMs = performance.now();
    frame = requestAnimationFrame(advance);
  }

  function advance(nowMs) {
    slider.valueAsNumber += (Math.max(0, nowMs - frameMs) / 1000) * speed.value;
    frameMs = nowMs;
    draw();
    if (atEnd() || signal.aborted) play(false);
    else frame = requestAnimationFrame(advance);
  }

  draw();
  return [chart.element, h("div", { class: "transport" }, button, speed, slider, values)];
}
