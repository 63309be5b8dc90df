// The files on disk: watching the spec, and saving it and its rota.

import { ask } from "./api.js";
import { byId, toast } from "./dom.js";
import * as editor from "./editor.js";
import * as rota from "./rota.js";

const WATCH_MS = 200;

// The file that the editor's text began as. A version is null where there is no file.
let base = { version: null, text: "" };
// The file as last seen, which differs from `base` while the user's own changes keep it out.
let seen = base;
let rotaVersion = null;
let names = { name: "", stem: "" };
// Looking and saving take turns, so that a save is never taken for a change made elsewhere.
let turn = Promise.resolve();
const inTurn = (work) => (turn = turn.then(work, work));

export const stem = () => names.stem;
const isUnsaved = () => editor.text() !== base.text;

// `recheck` is called at the start, and when a file that the spec includes has changed.
export async function watch(recheck) {
  let included = null;
  const look = async () => {
    const file = await ask("file", { version: seen.version });
    names = file;
    const loaded = file.version !== seen.version && notice(file);
    if (!loaded && file.included !== included) recheck();
    included = file.included;
    drawState();
  };
  for (;;) {
    const problem = await inTurn(look).catch(({ message }) => message);
    byId("file-problem").hidden = !problem || !byId("offline").hidden;
    if (problem && byId("file-problem").textContent !== problem) byId("file-problem").textContent = problem;
    await new Promise((resume) => setTimeout(resume, WATCH_MS));
  }
}

// Says whether the editor took the file's text.
function notice({ version, text }) {
  seen = { version, text };
  const harmless = text === null || text === base.text || text === editor.text();
  if (harmless) base = { version, text: text ?? base.text };
  const loads = !harmless && !isUnsaved();
  byId("changed-elsewhere").hidden = harmless || loads;
  if (loads) {
    base = seen;
    editor.load(text);
  }
  return loads;
}

function drawState() {
  byId("file-name").textContent = names.name;
  const state = base.version === null ? "Not saved yet" : isUnsaved() ? "Unsaved changes" : "Saved";
  if (byId("file-state").textContent !== state) byId("file-state").textContent = state;
  byId("save-spec").classList.toggle("primary", isUnsaved());
}

// The file's new version, or null if the user would rather leave the file as it is.
async function save(action, name, body, version) {
  for (;;) {
    const outcome = await ask(action, { ...body, version });
    if (outcome.saved) return outcome.version;
    if (!(await mayReplace(name))) return null;
    version = outcome.version;
  }
}

function mayReplace(name) {
  const dialog = byId("overwrite");
  byId("overwrite-title").textContent = `Replace ${name}?`;
  dialog.returnValue = "no";
  dialog.showModal();
  return new Promise((answer) => (dialog.onclose = () => answer(dialog.returnValue === "yes")));
}

async function saveSpec() {
  const text = editor.text();
  const version = await save("save-spec", names.name, { text }, base.version);
  if (!version) return;
  base = seen = { version, text };
  byId("changed-elsewhere").hidden = true;
  drawState();
  toast(`Saved ${names.name}.`);
}

async function saveRota() {
  const name = `${names.stem}.rota`;
  const body = { text: editor.text(), answer: rota.current() };
  const remark = rota.isValid() ? "" : " It breaks the rules.";
  const version = await save("save-rota", name, body, rotaVersion);
  if (!version) return;
  rotaVersion = version;
  rota.noteSaved(body.answer);
  toast(`Saved ${name}.${remark}${isUnsaved() ? " The rules are not saved yet." : ""}`);
}

const saving = (work) => () => inTurn(work).catch(({ message }) => toast(`Not saved. ${message}`));

editor.onChange(drawState);
byId("save-spec").addEventListener("click", saving(saveSpec));
byId("save-rota").addEventListener("click", saving(saveRota));
byId("keep-mine").addEventListener("click", () => (byId("changed-elsewhere").hidden = true));
byId("load-theirs").addEventListener("click", () => {
  byId("changed-elsewhere").hidden = true;
  base = seen;
  editor.change(seen.text, "loading the file");
});
document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.key !== "s") return;
  event.preventDefault();
  if (!document.querySelector("dialog[open]")) byId("save-spec").click();
});
addEventListener("beforeunload", (event) => {
  if (isUnsaved() || rota.isUnsaved() || (base.version === null && editor.text())) event.preventDefault();
});
