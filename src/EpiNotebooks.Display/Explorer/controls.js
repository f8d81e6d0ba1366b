const NOTCHES = 200;

function valueAt(slider, notch) {
  const share = notch / NOTCHES;
  return Number((slider.isLog ? slider.low * (slider.high / slider.low) ** share : slider.low + share * (slider.high - slider.low)).toPrecision(4));
}

function notchOf(slider, value) {
  return NOTCHES * (slider.isLog ? Math.log(value / slider.low) / Math.log(slider.high / slider.low) : (value - slider.low) / (slider.high - slider.low));
}

function build(place, model) {
  const changes = new Map();
  const result = () => {
    const run = solve(model, model.given.map((value, slot) => changes.get(slot) ?? value), model.isGiven.map((flag, slot) => changes.has(slot) ? 1 : flag));
    return { run, peak: peakOf(run) };
  };
  const baseline = result();
  const svg = make("svg", { role: "img", "aria-label": model.title + " against time, at the baseline and with your changes" });
  const [rows, message, code] = [make("tbody"), make("p", { role: "status", class: "problem" }), make("code")];
  const [reset, copy] = [make("button", { type: "button" }, "Reset"), make("button", { type: "button" }, "Copy as C#")];
  const controls = model.sliders.map(slider => {
    const range = make("input", { type: "range", min: 0, max: NOTCHES, "aria-label": slider.label });
    const box = make("input", { type: "text", inputmode: "decimal", "aria-label": "value of " + slider.name });
    const set = value => { changes.set(slider.slot, value); update(); };
    range.addEventListener("input", () => set(valueAt(slider, Number(range.value))));
    box.addEventListener("change", () => {
      const typed = box.value.trim() === "" ? NaN : Number(box.value.replace(",", "."));
      if (Number.isFinite(typed)) set(typed); else message.textContent = slider.name + " needs a number, such as 0.5 or 1e-6.";
    });
    return { slider, range, box, row: make("div", { class: "control" }, make("span", {}, slider.label + (slider.isLog ? " (log)" : "")), range, box) };
  });

  function summary(name, { run, peak }) {
    const cells = [peak.value, peak.time, ...model.counts ? [run.infections] : []].map(value => run.problem ? NaN : value);
    return make("tr", { class: name }, make("th", { scope: "row" }, name), ...cells.map((value, i) => make("td", { "data-value": value }, pretty(value, i === 1 ? 4 : 5))));
  }

  function update() {
    const changed = changes.size > 0 ? result() : baseline;
    for (const { slider, range, box } of controls) {
      const value = changed.run.values[slider.slot];
      range.value = notchOf(slider, value);
      box.value = pretty(value, 6).replaceAll(",", "");
      range.setAttribute("aria-valuetext", box.value);
    }
    draw(svg, model, [baseline, changed]);
    rows.replaceChildren(summary("baseline", baseline), summary("changed", changed));
    message.textContent = changed.run.problem ? changed.run.problem + " near t = " + pretty(changed.run.end, 4) + "." : "";
    const pairs = model.sliders.filter(({ slot }) => changes.has(slot)).map(({ slot, name }) => '("' + name + '", ' + changes.get(slot) + ")");
    code.textContent = pairs.length > 0 ? "model.With(" + pairs.join(", ") + ")" : "model";
    copy.textContent = "Copy as C#";
  }

  reset.addEventListener("click", () => { changes.clear(); update(); });
  copy.addEventListener("click", async () => {
    getSelection().selectAllChildren(code);
    try { await navigator.clipboard.writeText(code.textContent); copy.textContent = "Copied"; } catch { copy.textContent = "Press Ctrl+C"; }
  });
  // Notebook editors take the arrow keys for moving between cells.
  place.addEventListener("keydown", event => event.stopPropagation());
  const headings = ["", "peak", "time of the peak", ...model.counts ? ["total infections"] : []].map(text => make("th", { scope: "col" }, text));
  place.replaceChildren(svg, message, make("table", {}, make("thead", {}, make("tr", {}, ...headings)), rows), ...controls.map(({ row }) => row), make("p", {}, reset, copy, code));
  update();
  new ResizeObserver(() => requestAnimationFrame(update)).observe(svg);
}

/** An editor may run the script before its output is on the page. */
function mount(key, model, tries) {
  const places = document.querySelectorAll('.epi-explorer[data-model="' + key + '"]:not([data-ready])');
  for (const place of places) { place.dataset.ready = "yes"; build(place, model); }
  if (places.length === 0 && tries > 0) setTimeout(mount, 100, key, model, tries - 1);
}
