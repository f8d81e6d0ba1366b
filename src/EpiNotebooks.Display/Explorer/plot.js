/** An element. Text goes in as text, never as markup. */
function make(tag, attributes = {}, ...children) {
  const isSvg = ["svg", "path", "text", "circle"].includes(tag);
  const element = isSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function pretty(value, digits = 5) {
  if (!Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(digits)), size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e9) ? rounded.toExponential() : String(rounded).replace(/^-?[0-9]+/, whole => whole.replace(/([0-9])(?=([0-9]{3})+(?![0-9]))/g, (_, digit) => digit + ","));
}

function ticks(low, high, wanted) {
  const rough = (high - low) / wanted, power = 10 ** Math.floor(Math.log10(rough)), step = power * [1, 2, 5, 10].find(factor => factor * power >= rough);
  return Array.from({ length: 12 }, (_, i) => (Math.ceil(low / step) + i) * step).filter(value => value <= high);
}

/** The baseline dashed and the changed run solid, each with a dot at its peak. */
function draw(svg, model, results) {
  const width = Math.max(280, svg.getBoundingClientRect().width || 640), height = 280, left = 72, top = 24, bottom = height - 40;
  const curves = results.map(({ run, peak }) =>
    [...Array.from({ length: 501 }, (_, i) => run.end * i / 500), peak.time].sort((a, b) => a - b).map(t => [t, run.shown(t)]).filter(([, value]) => Number.isFinite(value)));
  const heights = curves.flat().map(([, value]) => value), low = Math.min(0, ...heights), high = Math.max(low + 1e-300, ...heights) * 1.05 - 0.05 * low;
  const x = t => (left + (width - left - 14) * t / model.end).toFixed(1), y = value => (bottom - (bottom - top) * (value - low) / (high - low)).toFixed(1);
  svg.setAttribute("viewBox", [0, 0, width, height].join(" "));
  svg.replaceChildren(
    ...ticks(low, high, 5).flatMap(value => [
      make("path", { class: "grid", d: ["M", x(0), y(value), "H", x(model.end)].join(" ") }),
      make("text", { x: left - 6, y: y(value), dy: 4, "text-anchor": "end" }, Math.abs(value) >= 1e7 ? Number(value.toPrecision(3)).toExponential() : pretty(value))]),
    ...ticks(0, model.end, width / 90).map(t => make("text", { x: x(t), y: bottom + 17, "text-anchor": "middle" }, pretty(t))),
    make("text", { x: 4, y: 13 }, model.title),
    make("text", { x: (left + width) / 2, y: height - 4, "text-anchor": "middle" }, model.timeTitle),
    ...curves.map((curve, i) => make("path", { class: i ? "changed" : "baseline", d: curve.map(([t, value], j) => (j ? "L" : "M") + x(t) + " " + y(value)).join("") })),
    ...results.filter(({ run, peak }) => !run.problem && Number.isFinite(peak.value)).map(({ peak }) => make("circle", { cx: x(peak.time), cy: y(peak.value), r: 3 })));
}
