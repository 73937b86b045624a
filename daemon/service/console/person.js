// Who is signed in, and what their role lets the console offer. The service decides; this only spares a refusal.

import { get, post } from "./api.js";
import { h } from "./dom.js";
import { named, say } from "./words.js";

const LOOK_AGAIN_MS = 15000;

/** As `GET /api/v1/me` gives it. At a station with no users, this is an `admin` with no name. */
export const me = await get(["me"]);

export const isUser = me.proof === "password";
export const mayOperate = me.role !== "auditor";
export const maySupervise = ["supervisor", "admin"].includes(me.role);
export const mayReview = me.role !== "operator";
export const mayReadLog = me.has_log && ["auditor", "admin"].includes(me.role);

/** Gives the header's name and button, or nothing where nobody signs in. */
export function signedIn() {
  const signOut = () => post(["sign-out"]).then(() => location.replace("/"), () => {});
  return me.sign_in && h("div", { class: "person" },
    h("span", {}, h("strong", {}, me.name ?? say("service_token")), h("small", {}, named(`person.${me.role}`, me.role))),
    h("button", { onclick: signOut }, say("sign_out")));
}

// A screen that asks for nothing would stay open after its sign-in had ended, or after another tab had changed it.
async function lookAgain() {
  const now = await get(["me"]).catch(() => me);
  if (now.name !== me.name || now.role !== me.role) location.reload();
}
setInterval(lookAgain, LOOK_AGAIN_MS);
addEventListener("focus", lookAgain);
