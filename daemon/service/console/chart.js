// A test's readings over time, with its peaks and its band. It draws a live test and a playback alike.

import { h, show, svg } from "./dom.js";
import { described, figure, heading, plotted } from "./quantities.js";
import { number, say } from "./words.js";

const GAP_S = 0.6; // the line breaks rather than bridge lost readings

/** Round steps, about `count` of them, that cover `low` to `high`. */
export function ticks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 2.5, 5, 10].find((factor) => factor * power >= rough * (1 - 1e-9));
  const first = Math.floor(low / step + 1e-9);
  return Array.from({ length: Math.ceil(high / step - 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

export const scale = (from, to, start, end) => (value) => start + ((value - from) / (to - from)) * (end - start);

function axis(quantity, points, also = []) {
  let [low, high] = [Infinity, Math.max(0, ...also)];
  for (const [, value] of points) if (value != null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  const { from_zero: fromZero, least_span: leastSpan } = described(quantity);
  if (fromZero || low === Infinity) low = 0;
  return ticks(low, Math.max(low + leastSpan, high + 0.14 * (high - low)), 5);
}

/**
 * Each pixel's column keeps its lowest and highest point, so no peak is thinned away. A point that is marked as `sampled`
 * follows its forerunner with no reading lost, however long after: a fast simulation's views are seconds apart.
 */
function line(points, x, y) {
  const usualS = points.length > 1 ? (points.at(-1)[0] - points[0][0]) / points.length : 0;
  const columns = [];
  let previousS = -Infinity;
  for (const [timeS, value, sampled] of points) {
    const [at, last] = [Math.round(x(timeS)), columns.at(-1)];
    const joined = previousS > -Infinity && (sampled || timeS - previousS <= Math.max(GAP_S, 3 * usualS));
    previousS = value == null ? -Infinity : timeS;
    if (value == null) continue;
    if (joined && last.at === at) last.values.push(value);
    else columns.push({ at, joined, values: [value] });
  }
  const through = ({ at, joined, values }) => {
    const ends = [Math.min(...values), Math.max(...values)].map((value) => `${at},${y(value).toFixed(1)}`);
    return (joined ? "L" : "M") + (values[0] > values.at(-1) ? ends.reverse() : ends).join("L");
  };
  return columns.map(through).join("");
}

/** The band around the last peaks, which must be consecutive and valid. */
function bandOver(cycles, band) {
  const last = cycles.slice(cycles.findLastIndex((cycle) => !cycle.valid) + 1).slice(-band.last);
  if (last.length < 2) return null;
  const peaks = last.map((cycle) => cycle.peak);
  const [low, high] = [Math.min(...peaks), Math.max(...peaks)];
  const middle = Math.max((low + high) / 2, band.width / 2);
  const holds = high - low <= band.width + 1e-9;
  return { fromS: last[0].press_s, toS: last.at(-1).end_s, low: middle - band.width / 2, high: middle + band.width / 2, holds };
}

export class Chart {
  element = h("div", { class: "chart" });

  constructor(signal) {
    const observer = new ResizeObserver(() => this.scene && this.draw(this.scene));
    observer.observe(this.element);
    signal.addEventListener("abort", () => observer.disconnect());
  }

  /** `series` holds `[time_s, value]` pairs by quantity. The axes cover `fromS` to `toS`; the lines end at `nowS`. */
  draw(scene) {
    this.scene = scene;
    const { procedure, series, cycles, fromS, toS, nowS, gauge } = scene;
    const { clientWidth: width, clientHeight: height } = this.element;
    const em = parseFloat(getComputedStyle(this.element).fontSize);
    if (!this.element.isConnected || width < 10 * em || height < 5 * em) return show(this.element);
    const within = (quantity, endS) => (series[quantity] ?? []).filter(([timeS]) => timeS >= fromS && timeS <= endS);

    const quantity = plotted(procedure, series);
    const peakOf = (cycle) => (quantity === "n" ? cycle.peak_n : cycle.peak);
    const past = cycles.filter((cycle) => !(cycle.end_s > nowS));
    const marked = past.filter((cycle) => peakOf(cycle) != null && cycle.peak_s != null && cycle.peak_s >= fromS);
    const band = scene.band && !scene.band.unit && quantity === "k" && bandOver(past, scene.band);
    const values = axis(quantity, within(quantity, toS), [...marked.map(peakOf), band?.high ?? 0]);
    const speeds = axis("rpm", within("rpm", toS), [gauge?.high_rpm ?? 0]);
    const left = Math.max(3, 1 + 0.6 * number(values.at(-1)).length) * em;
    const [right, top, bottom] = [width - 3.4 * em, 2 * em, height - 1.6 * em];
    const x = scale(fromS, toS, left, right);
    const y = scale(values[0], values.at(-1), bottom, top);
    const ySpeed = scale(0, speeds.at(-1), bottom, top);
    const text = (kind, atX, atY, words) => svg("text", { class: kind, x: atX, y: atY }, words);
    const hasRoom = (steps, i) => (bottom - top) / (steps.length - 1) >= em || i === 0 || i === steps.length - 1;
    const isClear = (cycle, i) => i === marked.length - 1 || x(marked[i + 1].peak_s) - x(cycle.peak_s) > 2.8 * em;
    const box = (kind, startS, endS, upper, lower) => {
      const start = x(Math.max(fromS, startS));
      return endS > fromS && svg("rect", { class: kind, x: start, y: upper, width: x(endS) - start, height: lower - upper });
    };

    show(this.element, svg("svg", { width, height, role: "img", "aria-label": say("chart") },
      past.filter((cycle) => cycle.end_s != null).map((cycle) =>
        box(cycle.valid ? "window" : "window void", cycle.start_s ?? cycle.press_s, cycle.end_s, top, bottom)),
      values.map((value, i) => [
        svg("line", { class: "grid", x1: left, x2: right, y1: y(value), y2: y(value) }),
        hasRoom(values, i) && text("end", left - em / 2, y(value), number(value)),
      ]),
      ticks(fromS, toS, Math.max(2, width / em / 7)).filter((timeS) => timeS >= fromS && timeS <= toS).map((timeS) =>
        text("middle", x(timeS), bottom + em, say("seconds", { seconds: number(timeS) }))),
      text("title", 0, em * 0.7, heading(quantity)),
      series.rpm && [
        speeds.map((speed, i) => hasRoom(speeds, i) && text("speed", right + em / 2, ySpeed(speed), number(speed, 0))),
        text("speed end", width, em * 0.7, heading("rpm")),
        gauge && box("target", fromS, toS, ySpeed(gauge.high_rpm), ySpeed(gauge.low_rpm)),
        svg("path", { class: "speed", d: line(within("rpm", nowS), x, ySpeed) }),
      ],
      band && box(band.holds ? "band holds" : "band", band.fromS, band.toS, y(band.high), y(band.low)),
      svg("path", { class: "value", d: line(within(quantity, nowS), x, y) }),
      marked.map((cycle, i) => svg("g", { class: `peak ${cycle.valid ? "valid" : "void"}` },
        svg("circle", { cx: x(cycle.peak_s), cy: y(peakOf(cycle)), r: em * 0.3 }),
        isClear(cycle, i) && text("middle", x(cycle.peak_s), y(peakOf(cycle)) - em, figure(quantity, peakOf(cycle))))),
    ));
  }
}
