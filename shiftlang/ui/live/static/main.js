// Ties the parts together: whenever the rules change, everything else follows.

import { ask } from "./api.js";
import * as choose from "./choose.js";
import * as compare from "./compare.js";
import { byId, onButton } from "./dom.js";
import "./download.js";
import * as editor from "./editor.js";
import * as files from "./files.js";
import * as rota from "./rota.js";

// So long after the last key, typing counts as done.
const PAUSE_MS = 250;

let pause;
let starts;
let isFirstSpec = true;

function rulesChanged(typed) {
  rota.outdate();
  choose.outdate();
  clearTimeout(pause);
  pause = setTimeout(follow, typed ? PAUSE_MS : 0);
}

async function follow() {
  const empty = !editor.text().trim();
  byId("starts").hidden = !empty;
  compare.refresh();
  if (empty) {
    entitle(null);
    rota.clear();
    choose.refresh();
    starts ??= await ask("starts", {});
    byId("starts").innerHTML = starts.html;
    return;
  }
  rota.solve(({ title, staffs }) => {
    choose.setStaffs(staffs ?? []);
    choose.refresh();
    if (title !== undefined) entitle(title);
    if (!staffs) return;
    if (isFirstSpec) compare.keepSaved();
    isFirstSpec = false;
  });
}

function entitle(title) {
  byId("title").textContent = title || files.stem();
  document.title = `${title || files.stem()} · shiftlang`;
}

onButton(byId("starts"), "start", (at) => {
  byId("tab-rota").focus({ preventScroll: true });
  editor.change(starts.texts[at], "the start");
});
editor.onChange(rulesChanged);
files.watch(() => rulesChanged(false));
