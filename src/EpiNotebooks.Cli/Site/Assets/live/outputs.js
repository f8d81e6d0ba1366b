// A cell's outputs: on the page, as epi run writes them, and in nbformat for the download.
import { element } from "./dom.js";

const CHART = "application/vnd.plotly.v1+json";

function content({ markup, ...data }) {
  const plain = data["text/plain"] ?? Object.values(data)[0];
  if (CHART in data) {
    const figure = element("script", { type: "application/json" }, data[CHART]);
    return [element("div", { className: "chart", role: "figure", ariaLabel: plain }), figure];
  }
  const html = data["text/html"] ?? data["image/svg+xml"] ?? markup;
  // Unlike innerHTML this runs scripts, which sliders need. The formatters have escaped the reader's own text.
  if (html !== undefined) return [document.createRange().createContextualFragment(html)];
  if ("image/png" in data) return [element("img", { alt: plain, src: `data:image/png;base64,${data["image/png"]}` })];
  return [element("pre", {}, plain)];
}

function stored({ markup, ...data }) {
  const parsed = ([type, text]) => [type, type.endsWith("json") ? JSON.parse(text) : text];
  return Object.fromEntries(Object.entries(data).map(parsed));
}

export class Outputs {
  #place;
  #shown = [];
  #isOld = true;

  /** What `place` holds stays until there is something to replace it, so that the page does not jump. */
  constructor(place) {
    this.#place = place;
  }

  get inNbformat() {
    return this.#shown.map(({ output }) => output);
  }

  add({ kind, id, data }) {
    if (kind === "stdout" || kind === "stderr") return this.#print(kind, data["text/plain"]);
    if (kind === "update") return this.#update(id, data);
    const count = kind === "execute_result" ? { execution_count: null } : {};
    this.#draw(this.#append({ output_type: kind, data: stored(data), metadata: {}, ...count }, id), data);
  }

  addError(ename, evalue) {
    const { box } = this.#append({ output_type: "error", ename, evalue, traceback: [`${ename}: ${evalue}`] });
    box.append(element("pre", { className: "error", role: "alert" }, `${ename}: ${evalue}`));
  }

  /** Removes the outputs of the run before. */
  clearOld() {
    if (!this.#isOld) return;
    this.#isOld = false;
    for (const chart of this.#place.querySelectorAll(".js-plotly-plot")) Plotly.purge(chart);
    this.#place.replaceChildren();
  }

  #append(output, id) {
    this.clearOld();
    const shown = { output, id, box: element("div", { className: "output" }) };
    this.#shown.push(shown);
    this.#place.append(shown.box);
    return shown;
  }

  #draw({ box }, data) {
    box.replaceChildren(...content(data));
    epiDraw(box);
  }

  #print(name, text) {
    const last = this.#shown.at(-1);
    const shown = last?.output.name === name ? last : this.#append({ output_type: "stream", name, text: "" });
    shown.output.text += text;
    (shown.box.firstChild ?? shown.box.appendChild(element("pre"))).append(text);
  }

  #update(id, data) {
    const shown = this.#shown.find(each => each.id === id);
    if (!shown) return;
    shown.output.data = stored(data);
    this.#draw(shown, data);
    // A line of progress is emptied when its work is done.
    if (data["text/plain"] !== "") return;
    shown.box.remove();
    this.#shown.splice(this.#shown.indexOf(shown), 1);
  }
}
