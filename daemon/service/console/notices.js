// A notice in an operator's words. The service's own sentences are for whoever installs a station: they name ports,
// keys and commands. Here each of those becomes the name that the form uses, or the sentence is replaced by a plainer one.

import { digits, fill, has, named } from "./words.js";

const KEY_IN_BRACKETS = / \(`[\w-]+`\)/g;
const OPTION = /--([a-z][a-z-]*)|`(\w+)`/g;

export const instrumentName = (name) => named(`console.instrument.${name}`, named(`role.${name}`, name));

/** Gives a field's label without its unit, or nothing if the form has no such field. */
export function fieldName(key) {
  const label = named(`console.field.${key}`);
  return label && fill("console.field_named", { name: label.replace(/, [^,]*$/, "") });
}

/** Puts the form's names in the place of the options and keys in a sentence. */
export const inWords = (text) =>
  text.replace(KEY_IN_BRACKETS, "").replace(OPTION, (whole, flag, key) => fieldName(flag?.replaceAll("-", "_") ?? key) ?? named(`console.choice.${key}`, whole));

export function told({ code, message, params }) {
  const plainer = `console.notice.${code.startsWith("port_") && !has(`console.notice.${code}`) ? "port_missing" : code}`;
  const role = String(params.instrument ?? "").split(":")[0];
  if (has(plainer)) {
    const written = Object.entries(params).map(([name, value]) => [name, typeof value === "number" ? digits(String(value)) : value]);
    const facts = params.facts?.map((key) => fieldName(key) ?? key).join(", ");
    return fill(plainer, { ...Object.fromEntries(written), instrument: instrumentName(role), facts });
  }
  const namesRole = role && named(code, "").includes("{instrument}");
  return inWords(namesRole ? message.replace(role, () => instrumentName(role)) : message);
}

/** Words a refusal by the service. */
export const refusalText = ({ reasons = [], detail }) => reasons.map(told).join("\n") || inWords(detail ?? "");
