// The console's frame: the header, the language, and the screen that the address names.

import { Refusal, Unreachable, connection, get } from "./api.js";
import { beeping, setBeeping } from "./beep.js";
import { card, h, show } from "./dom.js";
import { mayReadLog, mayReview, signedIn } from "./person.js";
import { loadProcedures } from "./procedures.js";
import { check } from "./screens/check.js";
import { history } from "./screens/history.js";
import { lane } from "./screens/lane.js";
import { log } from "./screens/log.js";
import { overview } from "./screens/overview.js";
import { quality } from "./screens/quality.js";
import { result } from "./screens/result.js";
import { say, speak } from "./words.js";

const SCREENS = { lane, check, test: result, history, quality, log };
const RETRY_MS = 1000;
const [header, offline, main] = ["header", "#offline", "main"].map((each) => document.querySelector(each));
let leaving = new AbortController();

async function route() {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const [name, ...parts] = location.hash.slice(2).split("/");
  for (const link of header.querySelectorAll("nav a")) {
    link.ariaCurrent = link.getAttribute("href") === `#/${name}` ? "page" : null;
  }
  const root = h("div", {});
  show(main, root);
  try {
    await loadProcedures(signal);
    if (signal.aborted) return;
    await (Object.hasOwn(SCREENS, name) ? SCREENS[name] : overview)(root, signal, ...parts.map(decodeURIComponent));
  } catch (error) {
    if (error instanceof Unreachable) setTimeout(() => signal.aborted || route(), RETRY_MS);
    else if (error instanceof Refusal || error instanceof URIError) show(root, card(null, h("p", { role: "alert" }, error.message)));
    else throw error;
  }
}

async function useLanguage(language, languages) {
  await speak(language);
  const choose = ({ target }) => {
    localStorage.setItem("language", target.value);
    useLanguage(target.value, languages);
  };
  const ownName = (code) => new Intl.DisplayNames([code], { type: "language" }).of(code);
  show(header,
    h("a", { class: "brand", href: "#/" }, h("img", { src: "/console/icon.svg", alt: "" }), "Sootline"),
    h("nav", {}, h("a", { href: "#/" }, say("lanes")), h("a", { href: "#/history" }, say("history")),
      mayReview && h("a", { href: "#/quality" }, say("quality")),
      mayReadLog && h("a", { href: "#/log" }, say("log"))),
    h("label", { class: "tick" },
      h("input", { type: "checkbox", checked: beeping(), onchange: ({ target }) => setBeeping(target.checked), onclick: letGo }),
      say("beep")),
    h("select", { "aria-label": say("language"), onchange: choose },
      languages.map((code) => h("option", { value: code, selected: code === language }, ownName(code)))),
    signedIn());
  show(offline, h("strong", {}, say("offline")), say("offline_detail"));
  await route();
}

/** After a click the box must not keep the focus, or Space would tick it rather than confirm. */
function letGo(event) {
  if (event.detail) event.target.blur();
}

for (const event of ["lost", "back"]) {
  connection.addEventListener(event, () => {
    offline.toggleAttribute("hidden", event === "back");
    document.body.classList.toggle("offline", event === "lost");
  });
}
addEventListener("hashchange", route);

const languages = await get(["messages"]);
const wanted = [new URLSearchParams(location.search).get("lang"), localStorage.getItem("language"), ...navigator.languages];
await useLanguage(wanted.map((each) => each?.split("-")[0]).find((each) => languages.includes(each)) ?? "en", languages);
