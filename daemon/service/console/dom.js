// Elements are built from nodes and strings, never from markup, so a user's text stays text.

const SVG = "http://www.w3.org/2000/svg";

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return show(element, children);
}

export const h = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
export const svg = (tag, attributes, ...children) => fill(document.createElementNS(SVG, tag), attributes, children);

/** Replace an element's children. Lists are flattened, and `false` and `null` are left out. */
export function show(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child !== false && child != null && child !== ""));
  return element;
}

/** `show`, but only when `key` has changed: redrawing would drop the focus and make a screen reader repeat itself. */
export function showOnChange(element, key, children) {
  const text = JSON.stringify(key);
  if (element.shownKey !== text) show(element, children());
  element.shownKey = text;
}

export const card = (title, ...children) => h("section", { class: "card" }, title && h("h2", {}, title), children);

/** `numeric` lists the columns that are set flush right. */
export function table(headings, rows, numeric = []) {
  const align = (index) => ({ class: numeric.includes(index) && "number" });
  const row = ({ cells, ...attributes }) => h("tr", attributes, cells.map((cell, i) => h("td", align(i), cell)));
  const head = h("tr", {}, headings.map((heading, i) => h("th", { scope: "col", ...align(i) }, heading)));
  return h("div", { class: "scrolls" }, h("table", {}, h("thead", {}, head), h("tbody", {}, rows.map(row))));
}

/** Call `action` on a key, unless it is being typed into a field or pressed on a control. */
export function onKey(key, action, signal) {
  const listener = (event) => {
    const taken = event.target.closest(key === "Escape" ? "dialog" : "dialog, input, select, textarea, button, a, summary");
    if (event.key !== key || taken) return;
    event.preventDefault();
    if (!event.repeat) action();
  };
  document.addEventListener("keydown", listener, { signal });
}
