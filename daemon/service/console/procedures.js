// What each procedure's definition declares. The console knows no procedure by name.

import { get } from "./api.js";

// A stored test may be of a procedure whose package has been removed.
const UNKNOWN = { options: [], origins: [], prompts: {}, shown: [] };
const WAITING = { cue: "wait", off_pedal: false };

let described = [];

export async function loadProcedures(signal) {
  described = await get(["procedures"], { checks: true }, signal);
}

export const procedures = () => described.filter((each) => !each.check);
export const definitionOf = (name) => described.find((each) => each.name === name) ?? UNKNOWN;
export const promptOf = (view) => definitionOf(view.procedure).prompts[view.state] ?? WAITING;

/** Names the quantities that a procedure shows. The first is plotted against the speed. */
export const shownBy = (name) => definitionOf(name).shown.map((each) => each.name);

/** Names the quantity that an attempt's `peak` measures. */
export const peakQuantity = (name) => shownBy(name)[0] ?? "peak";

/** Lists the options that are a procedure's own, in the order of its form. */
export const ownOptions = (name) => definitionOf(name).options.filter((each) => !each.common);
