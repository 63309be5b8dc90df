// The rota being worked on: solving it, changing it by hand, repairing it, and undo.

import { Searcher, ask } from "./api.js";
import { byId, setColours, toast } from "./dom.js";
import * as editor from "./editor.js";
import * as figures from "./figures.js";
import * as grid from "./grid.js";
import * as verdict from "./verdict.js";

const searcher = new Searcher(byId("stop"));
const NOTHING = { answer: null, pins: [], changed: [], mine: false };

// A state is never changed in place. `pins` and `changed` hold cells; those were changed `byHand`,
// or else by a repair. `mine` says that it is not simply the solver's. `said` is what its search
// said of it, which holds only under the `rules` with that number.
let state = NOTHING;
const past = [];
const future = [];
// The server's view of the state under the present rules, or null while there is none.
let shown = null;
let rules = 0;
let rulesAreSound = false;
let questions = 0;
// How often the user has asked for a longer search under the present rules.
let longer = 0;
// The rota that was last saved, as JSON.
let saved = null;

export const current = () => shown && state.answer;
export const isValid = () => shown?.valid;
export const crews = () => shown?.crews ?? [];
export const isUnsaved = () => state.mine && JSON.stringify(state.answer) !== saved;

export function noteSaved(answer) {
  saved = JSON.stringify(answer);
}

// The rules have changed, so all that is known of the rota is out of date.
export function outdate() {
  rules += 1;
  longer = 0;
  shown = null;
  rulesAreSound = false;
  interrupt();
  verdict.outdate();
  verdict.say({ kind: "busy", text: "Solving…" });
  drawTools();
}

// `hearOfSpec` is given the first event, which has a `title` and `staffs` unless there are errors.
export async function solve(hearOfSpec = () => {}) {
  interrupt();
  verdict.say({ kind: "busy", text: "Solving…" });
  let events = 0;
  await searcher.run("solve", { text: editor.text(), longer }, (event) => {
    if (events++ === 0) {
      rulesAreSound = "staffs" in event;
      hearOfSpec(event);
    }
    if ("shown" in event) {
      if (state.mine) {
        remember();
        toast("The rules were solved afresh. Undo brings back your own rota.");
      }
      const said = event.verdict.kind === "busy" ? null : event.verdict;
      state = { ...NOTHING, answer: event.shown?.answer ?? null, said, rules };
    }
    display(event);
  });
}

export function clear() {
  display({ shown: null, verdict: { kind: "open", text: "There are no rules yet." } });
}

// Work on a rota from elsewhere, such as one that was kept.
export function take(answer) {
  remember();
  judge({ ...NOTHING, answer, mine: true });
}

function interrupt() {
  searcher.cancel();
  questions += 1;
}

function remember() {
  if (state.answer) past.push(state);
  future.length = 0;
}

async function judge(next) {
  interrupt();
  state = next;
  const own = questions;
  const body = { text: editor.text(), answer: state.answer };
  const event = await ask("judge", body).catch(({ message }) => ({ error: message, shown: null }));
  if (own !== questions) return;
  rulesAreSound ||= Boolean(event.shown);
  display(event);
  if (event.shown && state.said && state.rules === rules) verdict.say(state.said);
}

function display(event) {
  verdict.show(event);
  if ("shown" in event) {
    shown = event.shown;
    if (shown) setColours("rota", shown.css);
    grid.draw(shown, state.pins, state.changed);
    figures.compare(state.mine);
  }
  drawTools();
}

function drawTools() {
  const broken = Boolean(shown && !shown.valid && state.answer.rota);
  const unpinned = state.changed.some((cell) => !state.pins.includes(cell));
  const focused = document.activeElement;
  byId("answer").classList.toggle("outdated", !shown);
  byId("tools").hidden = !(state.answer || past.length);
  byId("undo").disabled = !(rulesAreSound && past.length);
  byId("redo").disabled = !(rulesAreSound && future.length);
  byId("keep").disabled = byId("open-download").disabled = !shown;
  byId("save-rota").disabled = !current()?.rota;
  byId("solve-again").hidden = !(rulesAreSound && state.mine);
  byId("unpin").hidden = !(shown && state.pins.length);
  byId("repair").hidden = !broken;
  byId("repair-around").hidden = !(broken && unpinned && state.byHand);
  // A keyboard user whose button has gone carries on in the grid.
  if (focused.closest("#tools") && (focused.hidden || focused.disabled)) grid.focus();
}

function nameAt(cell) {
  const [row, day] = grid.place(cell);
  return state.answer.rota.rows[row][day];
}

// `names` gives the new shift of each cell.
function write(names) {
  const cells = Object.keys(names).filter((cell) => names[cell] !== nameAt(cell));
  if (!cells.length) return;
  const answer = structuredClone(state.answer);
  for (const cell of cells) {
    const [row, day] = grid.place(cell);
    answer.rota.rows[row][day] = names[cell];
  }
  const changed = [...new Set([...(state.byHand ? state.changed : []), ...cells])];
  remember();
  judge({ answer, pins: state.pins, changed, mine: true, byHand: true });
}

function setPins(pins) {
  remember();
  judge({ ...state, pins, mine: true });
}

async function repair(pins) {
  interrupt();
  if (pins !== state.pins) {
    remember();
    state = { ...state, pins };
    display({ shown });
  }
  const details = "If you stop, you get the nearest found so far.";
  verdict.say({ kind: "busy", text: "Looking for the nearest valid rota…", details });
  const body = { text: editor.text(), answer: state.answer, pins: pins.map(grid.place) };
  await searcher.run("repair", body, (event) => {
    if (event.shown) {
      remember();
      const changed = event.changed.map(String);
      state = { answer: event.shown.answer, pins, changed, mine: true, said: event.verdict, rules };
    }
    display(event);
  });
}

function travel(from, to) {
  if (!from.length || !rulesAreSound) return;
  if (state.answer) to.push(state);
  judge(from.pop());
}

grid.connect({
  editable: () => shown !== null,
  nameAt,
  isPinned: (cell) => state.pins.includes(cell),
  set: (cell, name) => write({ [cell]: name }),
  swap: (one, other) => write({ [one]: nameAt(other), [other]: nameAt(one) }),
  togglePin(cell) {
    const others = state.pins.filter((pin) => pin !== cell);
    setPins(others.length < state.pins.length ? others : [...others, cell]);
  },
});

byId("undo").addEventListener("click", () => travel(past, future));
byId("redo").addEventListener("click", () => travel(future, past));
byId("solve-again").addEventListener("click", () => solve());
byId("longer").addEventListener("click", () => {
  longer += 1;
  byId("tab-rota").focus({ preventScroll: true });
  solve();
});
byId("unpin").addEventListener("click", () => setPins([]));
byId("repair").addEventListener("click", () => repair(state.pins));
byId("repair-around").addEventListener("click", () => {
  repair([...new Set([...state.pins, ...state.changed])]);
});
byId("work").addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || !["z", "y"].includes(key) || byId("rota").hidden) return;
  event.preventDefault();
  if (key === "z" && !event.shiftKey) travel(past, future);
  else travel(future, past);
});
