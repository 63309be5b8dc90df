// The rotas that were kept, side by side.

import { ask } from "./api.js";
import { byId, element, fill, onButton, setColours, toast } from "./dom.js";
import * as editor from "./editor.js";
import * as rota from "./rota.js";
import * as tabs from "./tabs.js";

const view = byId("compare");
// Kept rotas outlive a reload of this tab. The path holds the secret, so they are this server's.
const STORE = `kept${location.pathname}`;
const kept = JSON.parse(sessionStorage.getItem(STORE) ?? "[]");
let numbered = Math.max(0, ...kept.map(({ number }) => number));
let questions = 0;

export function keep(answer) {
  const same = kept.find((each) => JSON.stringify(each.answer) === JSON.stringify(answer));
  if (same) return toast(`This one is kept already, as ${same.name}.`);
  numbered += 1;
  add({ name: `Rota ${numbered}`, answer, number: numbered });
  toast(`Kept as Rota ${numbered}. You find it under Compare.`);
}

// The rota in the file beside the spec is kept from the start.
export async function keepSaved() {
  try {
    const { name, answer, notes } = await ask("saved-rota", { text: editor.text() });
    if (!answer) return;
    add({ name, answer });
    toast([`Your saved ${name} is under Compare.`, ...notes].join(" "));
  } catch ({ message }) {
    toast(`The saved rota was not opened. ${message}`);
  }
}

function add(entry) {
  kept.push(entry);
  store();
  refresh();
}

function store() {
  try {
    sessionStorage.setItem(STORE, JSON.stringify(kept.filter(({ number }) => number)));
  } catch {
    // The store is full, so they last only as long as the page.
  }
}

export async function refresh() {
  const own = ++questions;
  byId("kept-count").textContent = kept.length || "";
  if (!tabs.isOpen("compare")) return;
  if (!kept.length) return say("Nothing is kept yet. Press Keep on each rota that you want to compare.");
  try {
    const { html, css } = await ask("compare", { text: editor.text(), kept });
    if (own !== questions) return;
    setColours("lists", css);
    fill(view, html);
    markDifferences();
  } catch ({ message }) {
    if (own === questions) say(message);
  }
}

function markDifferences() {
  const first = view.querySelector("article:has([data-cell])");
  const cells = (parent) => [...(parent?.querySelectorAll("[data-cell]") ?? [])];
  const names = new Map(cells(first).map((cell) => [cell.dataset.cell, cell.textContent]));
  for (const cell of cells(view)) {
    cell.classList.toggle("changed", names.get(cell.dataset.cell) !== cell.textContent);
  }
}

function say(text) {
  view.replaceChildren(element("p", "empty", text));
}

byId("keep").addEventListener("click", () => keep(rota.current()));
onButton(view, "show", (at) => {
  tabs.open("rota");
  rota.take(kept[at].answer);
});
onButton(view, "drop", (at) => {
  kept.splice(at, 1);
  store();
  view.replaceChildren();
  tabs.open("compare");
});
tabs.onOpen(refresh);
