// What the page says of the rules and the rota: the line on top, the findings and the editor's marks.

import { byId, onButton } from "./dom.js";
import * as editor from "./editor.js";

const findings = byId("findings");
let remedies = [];

// `kind` is "good", "open", "bad" or "busy". `longer` says that more time may settle it.
export function say({ kind, text, details = "", longer = false }) {
  byId("longer").hidden = !longer;
  byId("verdict").dataset.kind = kind;
  // A screen reader is spared the ticking seconds.
  byId("verdict-words").ariaBusy = kind === "busy";
  byId("verdict-text").textContent = text;
  byId("verdict-details").textContent = details;
}

// Shows what an event of the server says, apart from its rota.
export function show(event) {
  if (event.error) say({ kind: "bad", text: event.error });
  if (event.verdict) say(event.verdict);
  if (!(event.marks || event.error || "shown" in event)) return;
  editor.setMarks(event.marks ?? []);
  findings.innerHTML = event.findings ?? "";
  findings.inert = false;
  remedies = event.remedies ?? [];
}

// A remedy is for the text that it was found for, and for no later one.
export function outdate() {
  findings.inert = true;
}

onButton(byId("rota"), "line", (line) => editor.goToLine(Number(line)));
onButton(findings, "remedy", (at) => {
  byId("tab-rota").focus({ preventScroll: true });
  editor.change(remedies[at], "the remedy");
});
