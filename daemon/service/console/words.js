// Sentences, numbers and units in the chosen language, from the same catalogues as the terminal and the reports.

import { get } from "./api.js";

let catalogue = {};
let codeOfEnglish = new Map();

export async function speak(language) {
  const [english, chosen] = await Promise.all([get(["messages", "en"]), get(["messages", language])]);
  const terms = Object.entries(english).filter(([code]) => /^(term|unit|symbol)\./.test(code));
  codeOfEnglish = new Map(terms.map(([code, text]) => [text, code]));
  catalogue = chosen;
  document.documentElement.lang = language;
}

/** The catalogue's sentence, or `otherwise` for a name that a user made up. */
export const named = (code, otherwise) => catalogue[code] ?? otherwise;

/** The catalogue's sentence, with its placeholders filled in. */
export const fill = (code, params = {}) => catalogue[code].replace(/\{(\w+)\}/g, (_, name) => params[name]);

/** One of the console's own sentences. */
export const say = (code, params) => fill(`console.${code}`, params);

/** English that a result holds as data, such as a limit's source. A user's own words stay as they are. */
export const term = (english) => catalogue[codeOfEnglish.get(english)] ?? english;
export const unit = (symbol) => term(symbol === "1/m" ? "m⁻¹" : symbol);
export const verdict = (code) => named(`verdict.${code}`, code);
export const procedure = (name) => named(`console.procedure.${name}`, name);

export const digits = (text) => text.replace(/(\d)\.(?=\d)/g, `$1${catalogue["language.decimal_mark"]}`);

/** To `decimals` places, or else to four significant digits. */
export function number(value, decimals) {
  if (value == null) return "–";
  const text = decimals == null ? String(Number(value.toPrecision(4))) : value.toFixed(decimals);
  return digits(Number(text) === 0 ? text.replace("-", "") : text);
}

export const amount = (value, symbol, decimals) => `${number(value, decimals)}\u00a0${unit(symbol)}`.trim();

/** A result's `text`, as in `K = (0,415 ± 0,081) м⁻¹`; several may be joined by semicolons. */
export const statement = (text) =>
  digits(text).replace(/\) ([^;]+)/g, (_, symbol) => `) ${unit(symbol)}`).replace(/(?<=^|; )[^;=≥]+(?= [=≥] )/g, term);

export function probability(value) {
  if (value > 0.999) return `>\u00a0${amount(99.9, "%")}`;
  return value < 0.001 ? `<\u00a0${amount(0.1, "%")}` : amount(100 * value, "%", 1);
}

export function moment(iso) {
  const language = document.documentElement.lang;
  return new Date(iso).toLocaleString(language === "en" ? "en-GB" : language, { dateStyle: "medium", timeStyle: "short" });
}
