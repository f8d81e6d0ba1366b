// Turns a notebook's page into one that can be edited and run.
import { Cell } from "./cell.js";
import { element, offer } from "./dom.js";
import { notebookText } from "./download.js";
import { Edits, newId } from "./edits.js";
import { Files } from "./files.js";
import { Kernel } from "./kernel.js";
import { codeUpTo, Runner } from "./runner.js";
import { Toolbar } from "./toolbar.js";

const QUIET_MILLISECONDS = 800;

const { name, folder, runnable, notebook } = JSON.parse(document.getElementById("notebook").textContent);
// A host may serve a page with or without its extension.
const pageKey = location.pathname.replace(/\.html$/, "");
const cells = [];
let lastFocused = null;
let checking;

const toolbar = new Toolbar({
  runAll: () => runner.runAll(),
  stop: () => runner.stop(),
  addCell: () => addAfter(lastFocused ?? cells.at(-1)),
  addFile: file => files.add(file),
  type: letter => lastFocused?.type(letter),
  download,
  reset,
});
const onTrouble = words => toolbar.showTrouble(words);
const files = new Files({
  pageKey,
  publishedAt: `assets/files/${encodeURIComponent(name)}.json`,
  kernel: () => kernel,
  onTrouble,
});
const kernel = new Kernel({ folder, files: () => files.all(), onProgress: percent => toolbar.showProgress(percent) });
const runner = new Runner(kernel, cells, {
  onBusy: isBusy => toolbar.showBusy(isBusy),
  onRan: () => (markStale(), files.collectWritten()),
  onTrouble,
});
const published = runnable.map(id => {
  const { source } = notebook.cells.find(cell => cell.id === id);
  return { id, source: [source].flat().join("").replace(/\r\n?/g, "\n") };
});
const edits = new Edits(pageKey, published, onTrouble);

const actions = {
  run: cell => runner.run(cell),
  stop: () => runner.stop(),
  focused: cell => (lastFocused = cell),
  addAfter,
  remove,
  changed,
  complete,
};

function insert(record, index) {
  const box = record.original === null ? null : document.getElementById(`cell-${record.id}`);
  const { key, place, rank, note } = record;
  const cell = Object.assign(new Cell({ ...record, box, actions }), { key, place, rank, note });
  if (!box) cells[index - 1].box.after(cell.box);
  cells.splice(index, 0, cell);
  return cell;
}

function addAfter(above) {
  const index = cells.indexOf(above) + 1;
  const below = cells[index];
  const rank = below?.place === above.place ? (above.rank + below.rank) / 2 : above.rank + 1;
  const id = newId();
  const cell = insert({ id, key: id, original: null, text: "", place: above.place, rank }, index);
  edits.save(cell);
  cell.focus();
  cell.box.scrollIntoView({ block: "center" });
}

function remove(cell) {
  if (cell.text.trim() !== "" && !confirm("Delete this cell and its code?")) return;
  const index = cells.indexOf(cell);
  cells.splice(index, 1);
  cell.box.remove();
  edits.remove(cell.key);
  markStale();
  cells[index - 1].focus();
}

function changed(cell) {
  edits.save(cell);
  markStale();
  clearTimeout(checking);
  checking = setTimeout(() => check(cell).catch(() => {}), QUIET_MILLISECONDS);
}

const sourcesUpTo = (cell, text) => [...cells.slice(0, cells.indexOf(cell)).map(each => each.text), text];

/** Marks errors as the reader types. That alone is no reason to load the runtime. */
async function check(cell) {
  if (!kernel.isStarted || runner.isBusy || cell.shownFor === codeUpTo(cells, cell)) return;
  const { text } = cell;
  cell.mark(JSON.parse(await kernel.call("Diagnose", sourcesUpTo(cell, text))), text);
}

async function complete(cell, text, position) {
  if (runner.isBusy) return [];
  const answer = await kernel.call("Complete", sourcesUpTo(cell, text), position).catch(() => "[]");
  return JSON.parse(answer);
}

function markStale() {
  for (const cell of cells) cell.compare(codeUpTo(cells, cell));
}

function download() {
  offer(`${name}.ipynb`, notebookText(notebook, cells, cell => cell.shownFor === codeUpTo(cells, cell)));
}

async function reset() {
  if (!confirm("Discard your edits and your files on this page?")) return;
  kernel.stop();
  edits.clear();
  await files.clear();
  location.reload();
}

async function addStyles() {
  const link = element("link", { rel: "stylesheet", href: new URL("live.css", import.meta.url) });
  await new Promise((onload, onerror) => document.head.append(Object.assign(link, { onload, onerror })));
}

/** Gives the function that runs every cell. */
export async function start() {
  const runtime = await fetch(new URL("runtime/runtime.zip", import.meta.url), { method: "HEAD" });
  if (!runtime.ok) throw new Error("There is no runtime beside this page.");
  await Promise.all([addStyles(), files.restore()]);
  for (const record of edits.restore()) insert(record, cells.length);
  for (const cell of cells) cell.shownFor = cell.original === null ? null : codeUpTo(cells, cell, each => each.original);
  markStale();
  toolbar.bar.append(files.list);
  document.querySelector("main").prepend(toolbar.bar);
  // One download is enough, and it should be the one with the reader's edits.
  document.querySelector("header a[download]").hidden = true;
  document.querySelector(".cell:target")?.scrollIntoView();
  return () => runner.runAll();
}
