// Sentences, numbers and units in the chosen language, from the same catalogues as the terminal and the reports.

import { get } from "./api.js";

let catalogue = {};
let units = new Map();
let codeOfTerm = new Map();

export async function speak(language) {
  const asked = [get(["messages", "en"]), get(["messages", language]), get(["wordings"], { lang: language })];
  const [english, chosen, wordings] = await Promise.all(asked);
  codeOfTerm = new Map(Object.entries(english).filter(([code]) => code.startsWith("term.")).map(([code, text]) => [text, code]));
  units = new Map(Object.entries(wordings.units));
  catalogue = chosen;
  document.documentElement.lang = language;
}

/** Asks the service to write these tests' values, since it alone knows how a result is rounded. */
export const wordingsOf = async (ids, signal) => (await get(["wordings"], { test: ids }, signal)).tests;

export const has = (code) => code in catalogue;

/** Gives the catalogue's sentence, or `otherwise` for a name that a user made up. */
export const named = (code, otherwise) => catalogue[code] ?? otherwise;

/** Gives the catalogue's sentence, with its placeholders filled in. */
export const fill = (code, params = {}) => catalogue[code].replace(/\{(\w+)\}/g, (_, name) => params[name]);

/** Gives one of the console's own sentences. */
export const say = (code, params) => fill(`console.${code}`, params);

/** Translates free text that a result holds, such as a limit's source. As in a report, the stored words are the key. */
export const term = (stored) => catalogue[codeOfTerm.get(stored)] ?? stored;
export const unit = (spelling) => units.get(spelling) ?? spelling;
export const verdict = (code) => named(`verdict.${code}`, code);
export const procedure = (name) => named(`console.procedure.${name}`, name);

export const digits = (text) => text.replace(/(\d)\.(?=\d)/g, `$1${catalogue["language.decimal_mark"]}`);

/** Parts the thousands of a number of five digits or more, by a space that nobody can take for a decimal mark. */
const inThrees = (text) => text.replace(/^-?\d{5,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, "\u00a0"));

/** Writes a number to `decimals` places, or else to four significant digits. */
export function number(value, decimals) {
  if (value == null) return "–";
  const text = decimals == null ? String(Number(value.toPrecision(4))) : value.toFixed(decimals);
  return digits(inThrees(Number(text) === 0 ? text.replace("-", "") : text));
}

export const amount = (value, symbol, decimals) => `${number(value, decimals)}\u00a0${unit(symbol)}`.trim();

export function probability(value) {
  if (value > 0.999) return `>\u00a0${amount(99.9, "%")}`;
  return value < 0.001 ? `<\u00a0${amount(0.1, "%")}` : amount(100 * value, "%", 1);
}

export function moment(iso) {
  const language = document.documentElement.lang;
  return new Date(iso).toLocaleString(language === "en" ? "en-GB" : language, { dateStyle: "medium", timeStyle: "short" });
}

export function day(iso) {
  const language = document.documentElement.lang;
  return new Date(iso).toLocaleDateString(language === "en" ? "en-GB" : language, { day: "numeric", month: "short" });
}
