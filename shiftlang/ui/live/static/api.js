// Questions to the server. The addresses are relative, so each carries the secret.

import { byId } from "./dom.js";

// A search that takes longer than this gets its button to stop it.
const SLOW_MS = 600;

// A failure whose message is for the user.
export class Refusal extends Error {}

export async function post(action, body, signal) {
  let response;
  try {
    response = await fetch(action, { method: "POST", body: JSON.stringify(body), signal });
  } catch (error) {
    if (signal?.aborted) throw error;
  }
  // A server that was started again has another secret.
  const lost = !response || response.status === 403;
  byId("offline").hidden = !lost;
  if (lost) throw new Refusal("shiftlang serve does not answer.");
  if (response.status === 413) throw new Refusal("This is more than the page can take.");
  if (!response.ok) throw new Refusal((await response.json()).error);
  return response;
}

export async function ask(action, body) {
  return (await post(action, body)).json();
}

// Runs one search at a time, until it ends, is stopped or is cancelled.
export class Searcher {
  #running = null;

  constructor(stopButton) {
    this.stopButton = stopButton;
    stopButton.addEventListener("click", () => ask("stop", { job: this.#running?.job ?? "" }));
  }

  // To hang up is what ends the search on the server.
  cancel() {
    this.#running?.aborter.abort();
    this.#running = null;
    if (document.activeElement === this.stopButton) document.querySelector("[aria-selected=true]").focus();
    this.stopButton.hidden = true;
  }

  // `hear` gets each event, and `{error}` for a failure.
  async run(action, body, hear) {
    this.cancel();
    const own = (this.#running = { job: crypto.randomUUID(), aborter: new AbortController() });
    const { signal } = own.aborter;
    const slow = setTimeout(() => (this.stopButton.hidden &&= signal.aborted), SLOW_MS);
    try {
      const response = await post(action, { ...body, job: own.job }, signal);
      for await (const line of lines(response)) {
        if (!signal.aborted) hear(JSON.parse(line));
      }
    } catch (error) {
      const said = error instanceof Refusal ? error.message : "The search broke off.";
      if (!signal.aborted) hear({ error: said });
    }
    clearTimeout(slow);
    if (!signal.aborted) this.cancel();
  }
}

async function* lines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const whole = (rest + part.value).split("\n");
    rest = whole.pop();
    yield* whole;
  }
}
