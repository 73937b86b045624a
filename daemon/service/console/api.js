// The service's HTTP API, and whether it can be reached.

import { refusalText } from "./notices.js";

const ROOT = "/api/v1";
const SILENT_MS = 1500; // a lane sends at least two events a second
const RETRY_MS = 1000;

let reachable = true;
export const connection = new EventTarget();

function setReachable(now) {
  if (now !== reachable) connection.dispatchEvent(new Event(now ? "back" : "lost"));
  reachable = now;
}

export class Refusal extends Error {}
export class Unreachable extends Error {}

export function url(parts, query = {}) {
  const pairs = Object.entries({ lang: document.documentElement.lang, ...query });
  const given = pairs.flatMap(([name, values]) => [values].flat().map((value) => [name, value])).filter(([, value]) => value);
  return `${ROOT}/${parts.map(encodeURIComponent).join("/")}?${new URLSearchParams(given)}`;
}

async function request(address, options) {
  let response, body;
  try {
    response = await fetch(address, options);
    body = await response.json();
  } catch (error) {
    if (error.name !== "AbortError") setReachable(false);
    throw new Unreachable();
  }
  setReachable(true);
  if (response.status === 401) location.reload(); // to the sign-in page
  if (!response.ok) throw new Refusal(refusalText(body));
  return body;
}

export const get = (parts, query, signal) => request(url(parts, query), { signal });

export function post(parts, body = {}, headers = {}) {
  headers = { "Content-Type": "application/json", ...headers };
  return request(url(parts), { method: "POST", headers, body: JSON.stringify(body) });
}

/** Get `parts` again and again, until `signal` aborts. */
export async function poll(parts, onAnswer, signal) {
  while (!signal.aborted) {
    const answer = await get(parts, {}, AbortSignal.timeout(SILENT_MS)).catch(() => null);
    if (answer && !signal.aborted) onAnswer(answer);
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS / 2));
  }
}

/** A lane's events, by name. A pulled cable gives no error, so silence counts as a lost connection too. */
export function follow(lane, handlers, signal) {
  let source, timer;
  const close = () => {
    clearTimeout(timer);
    source?.close();
  };
  const drop = () => {
    close();
    setReachable(false);
    timer = setTimeout(reopen, RETRY_MS);
  };
  const expectMore = () => {
    clearTimeout(timer);
    timer = setTimeout(drop, SILENT_MS);
  };
  const open = () => {
    if (signal.aborted) return;
    source = new EventSource(url(["lanes", lane, "events"]));
    source.onerror = drop;
    for (const name of ["lane", "view", "finished"]) {
      source.addEventListener(name, (event) => {
        setReachable(true);
        expectMore();
        handlers[name]?.(JSON.parse(event.data));
      });
    }
    expectMore();
  };
  // A plain request first, since an event stream cannot tell that the token has changed.
  const reopen = () => get(["lanes", lane], {}, AbortSignal.timeout(SILENT_MS)).then(open, () => signal.aborted || drop());
  signal.addEventListener("abort", close);
  open();
}

/** Makes an idempotency key. `crypto.randomUUID` is missing on plain HTTP. */
export const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
