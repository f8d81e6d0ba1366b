// The bar that stays at the top of a live page.
import { button, element } from "./dom.js";
import { GREEK } from "./greek.js";

const HELP = "Shift+Enter runs a cell.";

export class Toolbar {
  #status = element("span", { className: "status", role: "status" }, HELP);
  #progress = element("progress", { max: 100, hidden: true, ariaLabel: "Loading .NET" });
  #trouble = element("p", { className: "error", role: "alert", hidden: true });
  #stop;
  #isBusy = false;

  constructor(actions) {
    const picker = element("input", { type: "file", multiple: true, hidden: true });
    picker.onchange = async () => {
      for (const file of [...picker.files]) await actions.addFile(file);
      picker.value = "";
    };
    const letters = GREEK.map(({ name, letter }) => button(letter, () => actions.type(letter), { title: `\\${name}` }));
    const hint = element("small", {}, "Or type \\beta and press Tab.");
    const greek = element("div", { className: "greek", hidden: true }, ...letters, hint);
    const toggle = button("αβγ", () => (toggle.ariaExpanded = String(!(greek.hidden = !greek.hidden))), {
      ariaLabel: "Greek letters",
      ariaExpanded: "false",
    });
    this.#stop = button("Stop", actions.stop, { id: "stop", ariaDisabled: "true" });
    const buttons = element(
      "div",
      { className: "buttons" },
      button("Run all", actions.runAll, { id: "run-all" }),
      this.#stop,
      button("Add cell", actions.addCell, { id: "add-cell" }),
      toggle,
      button("Add a file", () => picker.click(), { title: "A data file of your own. It stays in this browser" }),
      button("Download", actions.download, { id: "download", title: "This notebook with your edits" }),
      button("Reset", actions.reset, { id: "reset", title: "Discard your edits and files" }),
      this.#progress,
      this.#status,
    );
    this.bar = element("section", { id: "live", ariaLabel: "Run this notebook" }, buttons, picker, greek, this.#trouble);
  }

  showBusy(isBusy) {
    if (isBusy && !this.#isBusy) this.#trouble.hidden = true;
    this.#isBusy = isBusy;
    this.#stop.ariaDisabled = String(!isBusy);
    if (this.#progress.hidden) this.#status.textContent = isBusy ? "Running…" : HELP;
  }

  /** Null when the runtime has loaded. */
  showProgress(percent) {
    this.#progress.hidden = percent === null;
    this.#progress.value = percent ?? 0;
    if (percent === null) return this.showBusy(this.#isBusy);
    const words = percent < 100 ? "Loading .NET…" : "Starting .NET…";
    if (this.#status.textContent !== words) this.#status.textContent = words;
  }

  showTrouble(words) {
    this.#trouble.hidden = false;
    this.#trouble.textContent = words;
  }
}
