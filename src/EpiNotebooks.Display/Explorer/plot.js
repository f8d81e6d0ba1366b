const HEIGHT = 280;
const MARGIN = { left: 72, right: 14, top: 24, bottom: 40 };
const TICK_SPACING = 90;

/** About as many round numbers as wanted. */
function ticks(low, high, wanted) {
  const rough = (high - low) / wanted;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find(factor => factor * decade >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: 12 }, (_, i) => (first + i) * step).filter(value => value <= high);
}

/** Maps a range of values to one of pixels. */
function scale(low, high, from, to) {
  return value => (from + (to - from) * (value - low) / (high - low)).toFixed(1);
}

/** From zero or below, with some room on top. */
function heightsOf(results) {
  const values = results.flatMap(({ curve }) => curve.map(({ value }) => value));
  const low = Math.min(0, ...values);
  const high = Math.max(low + 1e-300, ...values);
  return [low, high + 0.05 * (high - low)];
}

/** The baseline dashed and the changed run solid, each with a dot at its peak. */
function draw(svg, model, baseline, changed) {
  const width = Math.max(280, svg.getBoundingClientRect().width || 640);
  const bottom = HEIGHT - MARGIN.bottom;
  const [low, high] = heightsOf([baseline, changed]);
  const x = scale(0, model.end, MARGIN.left, width - MARGIN.right);
  const y = scale(low, high, bottom, MARGIN.top);

  const label = (left, top, anchor, text) => make("text", { x: left, y: top, dy: 4, "text-anchor": anchor }, text);
  const gridLine = value => [
    make("path", { class: "grid", d: ["M", x(0), y(value), "H", x(model.end)].join(" ") }),
    label(MARGIN.left - 6, y(value), "end", Math.abs(value) >= 1e7 ? rounded(value, 3).toExponential() : pretty(value)),
  ];
  const line = (name, { curve }) => {
    const moves = curve.map(({ time, value }, i) => (i ? "L" : "M") + x(time) + " " + y(value));
    return make("path", { class: name, d: moves.join("") });
  };
  const dot = ({ run, peak }) =>
    run.problem || !Number.isFinite(peak.value) ? [] : make("circle", { cx: x(peak.time), cy: y(peak.value), r: 3 });

  svg.setAttribute("viewBox", [0, 0, width, HEIGHT].join(" "));
  svg.replaceChildren(
    ...ticks(low, high, 5).flatMap(gridLine),
    ...ticks(0, model.end, width / TICK_SPACING).map(time => label(x(time), bottom + 13, "middle", pretty(time))),
    label(4, 9, "start", model.title),
    label((MARGIN.left + width) / 2, HEIGHT - 8, "middle", model.timeTitle),
    line("baseline", baseline),
    line("changed", changed),
    ...[baseline, changed].flatMap(dot));
}
