// One lane: the start form while it is free, and its test while one runs. The service holds all the state, so a
// reload, or a second screen, picks up where the test is.

import { follow, get } from "../api.js";
import { address } from "../parts.js";
import { startScreen } from "./start.js";
import { testScreen } from "./test.js";

/** `repeatedId` names a test whose options the form starts with. */
export async function lane(root, signal, name, repeatedId) {
  const repeated = repeatedId && (await get(["tests", repeatedId], {}, signal)).result;
  const [first, profiles] = await Promise.all([get(["lanes", name], {}, signal), get(["lanes", name, "profiles"], {}, signal)]);
  let screen, testId, leaving;
  signal.addEventListener("abort", () => leaving?.abort());

  const open = (build) => {
    leaving?.abort();
    leaving = new AbortController();
    screen = build(leaving.signal);
  };
  const showResult = (id) => location.assign(address("test", id));
  const watch = (id) => {
    if (testId === undefined) {
      testId = id;
      open((until) => testScreen(root, until, id));
    } else if (testId !== id) showResult(testId); // it ended while the connection was down
  };

  if (first.test) watch(first.test);
  else open((until) => startScreen(root, until, first, profiles, { running: watch, finished: showResult }, repeated));
  follow(name, {
    lane: (status) => (testId === undefined ? screen.update(status) : status.test || endIfFinished()),
    view(view) {
      watch(view.id);
      if (view.id === testId) screen.update(view);
    },
    finished: ({ id }) => id === testId && showResult(id),
  }, signal);

  // A lane's status may be older than the start of the test, so the test itself is asked.
  async function endIfFinished() {
    const test = await get(["tests", testId], {}, signal).catch(() => null);
    if (test?.state === "finished" && !signal.aborted) showResult(testId);
  }
}
