// The stages as lists to click. A choice is a line in the rules, so the rota follows it.

import { Searcher } from "./api.js";
import * as compare from "./compare.js";
import { byId, element, fill, onButton, setColours } from "./dom.js";
import * as editor from "./editor.js";
import * as rota from "./rota.js";
import * as tabs from "./tabs.js";

// After a class, a series could not add up to it; after a series, the order is settled.
const STAGES = {
  classes: { next: "orders", about: "The lengths of the work blocks, best weekends first." },
  series: { next: "terms", about: "A few work blocks that repeat through the rota." },
  orders: { next: "terms", about: "The orders of the work blocks, best weekends first." },
  terms: { next: "terms", about: "The shifts that can fill a work block. Strike out what you do not want." },
  rotas: { about: "Whole rotas, best first." },
};
const FIRST_CHOICES = 12;
const FIRST_ROTAS = 4;

const view = byId("choices");
const searcher = new Searcher(byId("stop-listing"));
let stage = "classes";
let limit = FIRST_CHOICES;
let picks = [];

export function setStaffs(names) {
  const select = byId("staff");
  const chosen = select.value;
  select.replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
  byId("staff-field").hidden = names.length < 2;
}

// A choice is for the text that it was found for, and for no later one.
export function outdate() {
  searcher.cancel();
  view.replaceChildren(element("p", "empty", "Looking…"));
}

export async function refresh() {
  outdate();
  if (tabs.isOpen("choose")) await list();
}

async function list() {
  for (const button of byId("stages").children) button.ariaPressed = button.dataset.stage === stage;
  byId("stage-about").textContent = STAGES[stage].about;
  const staff = (stage !== "rotas" && byId("staff").value) || null;
  await searcher.run("choices", { text: editor.text(), stage, staff, limit }, (event) => {
    if (event.error) view.replaceChildren(element("p", "empty", event.error));
    if (!event.picks) return;
    picks = event.picks;
    setColours("lists", event.css);
    fill(view, event.html);
  });
}

function enter(next) {
  stage = next;
  limit = stage === "rotas" ? FIRST_ROTAS : FIRST_CHOICES;
  byId("stages").querySelector(`[data-stage=${stage}]`).focus();
}

onButton(byId("stages"), "stage", (next) => {
  enter(next);
  refresh();
});
onButton(view, "choose", (at) => {
  enter(STAGES[stage].next);
  editor.change(picks[at].text, "the choice");
});
onButton(view, "more", () => {
  limit *= 2;
  list();
});
onButton(view, "keep", (at) => compare.keep(picks[at].answer));
onButton(view, "show", (at) => {
  tabs.open("rota");
  rota.take(picks[at].answer);
});
byId("staff").addEventListener("change", refresh);
tabs.onOpen(refresh);
