// What the page takes from a run: its peak, and the points to draw.

const EVEN_POINTS = 500;
const MOST_BREAKS_DRAWN = 2000;
const NARROWINGS = 45;

/** The highest point. At a jump, either side counts. */
function peakOf(run) {
  let best = { time: NaN, value: -Infinity };
  const consider = (step, time) => {
    const value = run.shown(time, step);
    if (value > best.value) best = { time, value };
    return value;
  };
  const samples = run.past.steps.map(step =>
    [step.start, (step.start + step.end) / 2, step.end].map(time => consider(step, time)));

  samples.forEach(([first, middle, last], i) => {
    const bulge = 2 * middle - first - last;
    const mayTurn = bulge > 1e-14 * Math.abs(middle) && Math.abs(last - first) < 4 * bulge;
    const mayLead = Math.max(first, middle, last) + bulge > best.value;
    const step = run.past.steps[i];
    if (mayTurn && mayLead) consider(step, turningTime(run, step));
  });
  return best;
}

function turningTime(run, step) {
  let low = step.start;
  let high = step.end;
  for (let round = 0; round < NARROWINGS; round++) {
    const third = (high - low) / 3;
    if (run.shown(low + third, step) < run.shown(high - third, step)) low += third;
    else high -= third;
  }
  return low;
}

/** An even grid, with the peak and both sides of each jump or corner. */
function curveOf(run, peak) {
  if (run.past.steps.length === 0) return [];
  const even = Array.from({ length: EVEN_POINTS + 1 }, (_, i) => run.time * i / EVEN_POINTS);
  const sides = run.stops.breaks
    .filter(({ order }) => order <= IN_RATE)
    .slice(0, MOST_BREAKS_DRAWN)
    .flatMap(({ time }) => [time * (1 - 1e-12), time]);
  return [...even, ...sides, peak.time]
    .filter(Number.isFinite)
    .sort((a, b) => a - b)
    .map(time => ({ time, value: run.shown(time) }))
    .filter(({ value }) => Number.isFinite(value));
}

function resultOf(model, changes) {
  const settings = structuredClone(model.settings);
  for (const [slot, value] of changes) give(settings, slot, value);
  const run = new Run(model, settings);
  const peak = peakOf(run);
  return { run, peak, curve: curveOf(run, peak) };
}
