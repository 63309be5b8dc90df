// The rules: a see-through text area over a copy of its lines, which holds the numbers and marks.

import { byId, element } from "./dom.js";

const area = byId("text");
const copy = byId("lines");
const takeBack = byId("take-back");
const listeners = [];
// The changes that a click made, the latest last: {before, after, name}.
const clicked = [];
let marks = [];
let replacing = false;

// A hint covers about so many lines.
const HINT_LINES = 4;
const WIDEST_ROW = 160;

export const text = () => area.value;

// `listener` is told whether the change was typed, and so may be followed by more.
export function onChange(listener) {
  listeners.push(listener);
}

// The text as it is in the file.
export function load(next) {
  const { selectionStart, selectionEnd } = area;
  area.value = next;
  area.setSelectionRange(selectionStart, selectionEnd);
  clicked.length = 0;
  changed(false);
}

// A change that the user can take back, by the button with this name or by Ctrl+Z.
export function change(next, name) {
  clicked.push({ before: text(), after: next, name });
  replace(next);
}

export function setMarks(next) {
  if (!marks.length && !next.length) return;
  marks = next;
  draw();
}

export function goToLine(line) {
  const before = text().split("\n").slice(0, line);
  const end = before.join("\n").length;
  area.focus({ preventScroll: true });
  area.setSelectionRange(end, end);
  copy.children[line - 1]?.scrollIntoView({ block: "center" });
}

function replace(next) {
  const old = text();
  const [oldLines, newLines] = [old, next].map((each) => each.split(/(?<=\n)/));
  let first = 0;
  while (oldLines.length && oldLines[0] === newLines[0]) {
    first += oldLines.shift().length;
    newLines.shift();
  }
  while (oldLines.length && oldLines.at(-1) === newLines.at(-1)) {
    oldLines.pop();
    newLines.pop();
  }
  const focused = document.activeElement;
  replacing = true;
  area.focus({ preventScroll: true });
  area.setSelectionRange(first, first + oldLines.join("").length);
  // Only this command keeps the browser's own undo.
  document.execCommand("insertText", false, newLines.join(""));
  if (text() !== next) area.value = next;
  replacing = false;
  area.blur();
  focused.focus({ preventScroll: true });
  changed(false);
  const line = copy.children[old.slice(0, first).split("\n").length - 1];
  line.classList.add("fresh");
  byId("editor").scrollTop = line.offsetTop - byId("editor").clientHeight / 2;
}

function changed(typed) {
  marks = [];
  draw();
  const last = clicked.at(-1);
  takeBack.hidden = last?.after !== text();
  takeBack.textContent = `Take back ${last?.name}`;
  for (const listener of listeners) listener(typed);
}

function draw() {
  const byLine = new Map(marks.toReversed().map((mark) => [mark.line, mark]));
  const lines = document.createDocumentFragment();
  text().split("\n").forEach((line, at) => lines.append(lineView(line, byLine.get(at + 1))));
  copy.replaceChildren(lines);
  document.body.style.setProperty("--table-letters", widestTableRow());
  placeHint();
}

// A table is unreadable once its rows wrap, so the sheet makes room for any indented line.
function widestTableRow() {
  const rows = text().match(/^[ \t]+[^#\n]*[^#\s]/gm) ?? [];
  return Math.min(rows.reduce((most, row) => Math.max(most, row.length), 0), WIDEST_ROW);
}

function lineView(line, mark) {
  if (!mark) return element("div", "line", ...coloured(line));
  // The server counts characters, and not halves of them.
  const letters = [...line];
  const [start, end] = [mark.column - 1, mark.end ? mark.end - 1 : letters.length];
  const part = (from, to) => letters.slice(from, to).join("");
  const marked = element("mark", "", part(start, end));
  return element("div", `line ${mark.kind}`, part(0, start), marked, part(end));
}

function coloured(line) {
  const parts = line.split(/(#.*|"[^"]*"?|^\s*[a-z]+\b)/);
  const kinds = { "#": "comment", '"': "quoted" };
  return parts.map((part, at) => (at % 2 ? element("span", kinds[part[0]] ?? "word", part) : part));
}

// One error speaks at a time: that at the caret, or the first. It never hides what is being typed.
function placeHint() {
  copy.querySelector(".hint")?.remove();
  const typing = document.activeElement === area;
  const caret = typing ? text().slice(0, area.selectionStart).split("\n").length : 0;
  const errors = marks.filter((mark) => mark.message);
  const mark = errors.find(({ line }) => line === caret) ?? errors[0];
  if (!mark) return;
  const above = mark.line < caret && caret <= mark.line + HINT_LINES;
  if (above && mark.line < HINT_LINES) return;
  const hint = mark.hint ? [element("small", "", "Hint: ", ...withCode(mark.hint))] : [];
  const box = element("div", above ? "hint above" : "hint", ...withCode(mark.message), ...hint);
  copy.children[mark.line - 1]?.append(box);
}

function withCode(message) {
  return message.split(/`([^`]+)`/).map((part, at) => (at % 2 ? element("code", "", part) : part));
}

area.addEventListener("input", () => replacing || changed(true));
area.addEventListener("blur", placeHint);
document.addEventListener("selectionchange", placeHint);
takeBack.addEventListener("click", () => {
  replace(clicked.pop().before);
  if (takeBack.hidden) area.focus({ preventScroll: true });
});
draw();
