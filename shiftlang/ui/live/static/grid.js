// The grid under the mouse and the keyboard. A cell goes by "row,day", both from 0.

import * as menu from "./cell-menu.js";
import { byId, toast } from "./dom.js";

const view = byId("answer");
const OFF = "-";
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

// Given by `connect`: {editable, nameAt, set, swap, togglePin, isPinned}.
let rota;
let shifts = [];
let selected = "0,0";
let swapping = null;
let dragged = null;

export const place = (cell) => cell.split(",").map(Number);
const tableCell = (cell) => view.querySelector(`[data-cell="${cell}"]`);
const cellOf = ({ target }) => rota.editable() && target.closest?.("[data-cell]")?.dataset.cell;

export function connect(handlers) {
  rota = handlers;
}

// `shown` is the server's view of an answer, or null. `pins` and `changed` are lists of cells.
export function draw(shown, pins, changed) {
  const hadFocus = document.activeElement.matches("#answer [data-cell]");
  const scrolled = [...view.querySelectorAll(".scroll")].map((each) => each.scrollLeft);
  view.innerHTML = shown?.html ?? "";
  view.querySelectorAll(".scroll").forEach((each, at) => (each.scrollLeft = scrolled[at] ?? 0));
  shifts = shown?.shifts ?? [];
  swapping = null;
  for (const cell of changed) tableCell(cell)?.classList.add("changed");
  for (const cell of pins) tableCell(cell)?.classList.add("pinned");
  for (const fault of view.querySelectorAll("[data-cells]")) {
    const why = fault.querySelector(".why").textContent;
    for (const each of fault.dataset.cells.split(" ").map(tableCell).filter(Boolean)) {
      each.title = each.title ? `${each.title}\n${why}` : why;
    }
  }
  const cells = view.querySelectorAll("[data-cell]");
  for (const each of cells) {
    const states = { fault: "breaks a rule", pinned: "pinned", changed: "changed" };
    const said = Object.keys(states).filter((name) => each.classList.contains(name));
    const name = each.classList.contains("s0") ? "Day off" : each.textContent;
    each.ariaLabel = [name, ...said.map((state) => states[state])].join(", ");
    each.tabIndex = -1;
    each.draggable = true;
    each.closest("table").role = "grid";
  }
  if (cells.length) select(tableCell(selected) ? selected : "0,0", hadFocus);
}

export function focus() {
  (tableCell(selected) ?? byId("tab-rota")).focus({ preventScroll: true });
}

function select(cell, focused = true) {
  if (tableCell(selected)) tableCell(selected).tabIndex = -1;
  selected = cell;
  tableCell(cell).tabIndex = 0;
  if (focused) tableCell(cell).focus();
}

// Left and right run on into the row before and after, as the cycle does.
function neighbour(cell, [down, right]) {
  const [row, day] = place(cell);
  const candidates = [`${row + down},${day + right}`];
  if (right > 0) candidates.push(`${row + 1},0`);
  if (right < 0) {
    const before = view.querySelectorAll(`[data-cell^="${row - 1},"]`);
    candidates.push(`${row - 1},${before.length - 1}`);
  }
  if (down) candidates.push(`${row + down},0`);
  return candidates.find(tableCell) ?? cell;
}

function activate(cell) {
  select(cell);
  if (swapping) {
    const first = swapping;
    endSwap();
    rota.swap(first, cell);
    return;
  }
  menu.open(() => tableCell(cell), {
    shifts,
    why: tableCell(cell).title,
    current: rota.nameAt(cell),
    pinned: rota.isPinned(cell),
    set: (name) => rota.set(cell, name),
    togglePin: () => rota.togglePin(cell),
    swap: () => beginSwap(cell),
  });
}

function beginSwap(cell) {
  swapping = cell;
  tableCell(cell).classList.add("swapping");
  toast("Now pick the cell to swap with. Escape cancels.");
}

function endSwap() {
  view.querySelector(".swapping")?.classList.remove("swapping");
  swapping = null;
  toast("");
}

// Where several shifts begin with the letter, each press gives the next.
function shiftFor(letter, cell) {
  const names = shifts.map(({ name }) => name);
  const fitting = names.filter((name) => name.toLowerCase().startsWith(letter.toLowerCase()));
  return fitting[(fitting.indexOf(rota.nameAt(cell)) + 1) % fitting.length];
}

view.addEventListener("keydown", (event) => {
  const { key, shiftKey } = event;
  const cell = cellOf(event);
  if (!cell || event.ctrlKey || event.metaKey || event.altKey) return;
  if (key in STEPS) {
    const next = neighbour(cell, STEPS[key]);
    select(next);
    if (shiftKey) rota.swap(cell, next);
  } else if (key === "Enter") activate(cell);
  else if (key === "Escape") endSwap();
  else if (key === " ") rota.togglePin(cell);
  else if (key === "Delete" || key === "Backspace") rota.set(cell, OFF);
  else if (key.length === 1 && shiftFor(key, cell)) rota.set(cell, shiftFor(key, cell));
  else return;
  event.preventDefault();
});

// A screen reader can move the focus too.
view.addEventListener("focusin", (event) => cellOf(event) && select(cellOf(event), false));
view.addEventListener("click", (event) => cellOf(event) && activate(cellOf(event)));
view.addEventListener("dragstart", (event) => {
  dragged = cellOf(event);
  if (dragged) event.dataTransfer.setData("application/x-shiftlang-cell", dragged);
});
view.addEventListener("dragend", () => (dragged = null));
view.addEventListener("dragover", (event) => dragged && cellOf(event) && event.preventDefault());
view.addEventListener("drop", (event) => {
  event.preventDefault();
  select(cellOf(event));
  rota.swap(dragged, cellOf(event));
});

// Pointing at a broken rule picks out its cells.
for (const type of ["mouseover", "focusin"]) {
  view.addEventListener(type, ({ target }) => {
    for (const each of view.querySelectorAll(".pointed")) each.classList.remove("pointed");
    const cells = target.closest("[data-cells]")?.dataset.cells.split(" ") ?? [];
    for (const cell of cells) tableCell(cell)?.classList.add("pointed");
  });
}
