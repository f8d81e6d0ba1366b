// Dormand and Prince's pair of order 5, with dense output. The last state is the running total of infections.
const NODES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const STAGES = [[], [1 / 5], [3 / 40, 9 / 40], [44 / 45, -56 / 15, 32 / 9], [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656], [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84]];
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
const DENSE = [-12715105075 / 11282082432, 0, 87487479700 / 32700410799, -10690763975 / 1880347072,
  701980252875 / 199316789632, -1453857185 / 822651844, 69997945 / 29380423];
const TOLERANCE = 1e-8;
const MOST_ATTEMPTS = 60000;
const MOST_MILLISECONDS = 1000;

/** The times at which a step must end: each switch in time and the start, their echoes through the delays, and the end. */
function stopsOf(model, parameters, delays) {
  const signs = t => { const out = []; model.landmarks(t, [], parameters, [], out); return out.map(Math.sign); };
  let breaks = [0];
  for (let i = 0, before = signs(0); i < 2000 && before.length > 0; i++) {
    const after = signs(model.end * (i + 1) / 2000);
    after.forEach((sign, k) => {
      if (sign === before[k]) return;
      let [low, high] = [model.end * i / 2000, model.end * (i + 1) / 2000];
      for (let round = 0; round < 50; round++) [low, high] = signs((low + high) / 2)[k] === before[k] ? [(low + high) / 2, high] : [low, (low + high) / 2];
      breaks.push(high);
    });
    before = after;
  }
  for (let depth = 0; depth < 4 && breaks.length < 200; depth++) breaks = [...new Set(breaks.flatMap(t => [t, ...delays.map(delay => t + delay)]))];
  return [...breaks.filter(t => t < model.end), model.end].sort((a, b) => a - b);
}

/** Solves with these values by slot. A run that fails has a problem, and is valid up to its end. */
function solve(model, given, isGiven) {
  const values = [];
  model.values(0, [], given, isGiven, values);
  const n = model.states.length, size = n + 1, delays = values.slice(given.length), initial = [...values.slice(model.parameterCount, given.length), 0];
  const starts = [], steps = [], inputs = new Float64Array(n + delays.length), one = [0];
  const k = NODES.map(() => new Float64Array(size)), point = new Float64Array(size);
  let y = Float64Array.from(initial), t = 0, h = model.end / 1e4, problem = null;

  function past(state, time) {
    if (time < 0 && model.histories[state]) { model.histories[state](time, [], values, [], one); return one[0]; }
    if (time <= 0 || steps.length === 0) return initial[state];
    let low = 0;
    for (let high = steps.length - 1; low < high;) { const middle = (low + high + 1) >> 1; if (starts[middle] <= time) low = middle; else high = middle - 1; }
    const c = steps[low], at = 5 * state, done = (time - starts[low]) / c[5 * size], left = 1 - done;
    return c[at] + done * (c[at + 1] + left * (c[at + 2] + done * (c[at + 3] + left * c[at + 4])));
  }

  function fill(time, state) {
    for (let i = 0; i < n; i++) inputs[i] = state[i];
    for (let lag = 0; lag < delays.length; lag++) {
      const i = model.lags[lag], when = time - delays[lag];
      // A delay that reaches into the step reads the line from its start to the present stage.
      inputs[n + lag] = delays[lag] === 0 ? state[i] : when > t ? y[i] + (state[i] - y[i]) * (when - t) / (time - t) : past(i, when);
    }
  }

  /** The error of a step, in units of the tolerance. Times are kept just inside it, so that each end sees its own side of a switch. */
  function attempt(length) {
    for (let stage = 0; stage < 7; stage++) {
      const weights = STAGES[stage], time = t + length * Math.min(Math.max(NODES[stage], 1e-9), 1 - 1e-9);
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let j = 0; j < stage; j++) sum += weights[j] * k[j][i];
        point[i] = y[i] + length * sum;
        if (point[i] < 0 && y[i] >= 0 && model.nonNegative[i] && point[i] > -1e-14) point[i] = 0;
      }
      fill(time, point);
      model.rates(time, inputs, values, [], k[stage]);
    }
    let worst = 0, largest = 1e-300;
    for (let i = 0; i < n; i++) largest = Math.max(largest, Math.abs(point[i]));
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let j = 0; j < 7; j++) sum += ERROR[j] * k[j][i];
      worst = Math.max(worst, Math.abs(length * sum) / (TOLERANCE * (Math.max(Math.abs(y[i]), Math.abs(point[i])) + (y[i] === 0 ? 1e-6 : 1e-14) * largest)));
    }
    return worst;
  }

  function keep(length) {
    const c = new Float64Array(5 * size + 1);
    for (let i = 0; i < size; i++) {
      const rise = point[i] - y[i], bend = length * k[0][i] - rise;
      let sum = 0;
      for (let j = 0; j < 7; j++) sum += DENSE[j] * k[j][i];
      c[5 * i] = y[i]; c[5 * i + 1] = rise; c[5 * i + 2] = bend; c[5 * i + 3] = rise - length * k[6][i] - bend; c[5 * i + 4] = length * sum;
    }
    c[5 * size] = length;
    starts.push(t);
    steps.push(c);
    y.set(point);
  }

  if (!values.every(Number.isFinite) || delays.some(delay => delay < 0)) problem = "A value is not a finite number, or a delay is negative";
  const longest = Math.min(model.end / 100, ...delays.filter(delay => delay > 0).map(delay => Math.max(delay, model.end / 1e4)));
  const began = performance.now();
  let attempts = 0;
  for (const stop of problem ? [] : stopsOf(model, values, delays)) {
    while (!problem && stop - t > 1e-12 * model.end) {
      const length = Math.min(h, longest, stop - t), error = attempt(length);
      if (error <= 1) { keep(length); t = length === stop - t ? stop : t + length; }
      h = Math.max(error <= 1 && length < h ? h : 0, length * (error >= 0 ? Math.min(5, Math.max(0.1, 0.85 * error ** -0.2)) : 0.1));
      if (h < 1e-14 * t + 1e-100) problem = "The solution blows up";
      else if (++attempts > MOST_ATTEMPTS || attempts % 256 === 0 && performance.now() - began > MOST_MILLISECONDS) problem = "The solution changes too fast for the sliders";
    }
  }

  function shown(time) {
    for (let i = 0; i < n; i++) point[i] = past(i, time);
    fill(time, point);
    model.shown(time, inputs, values, [], one);
    return one[0];
  }
  return { values, problem, end: t, shown, infections: y[n], times: starts };
}

/** The highest point, from samples in every step and a search round the best. */
function peakOf(run) {
  const times = [...run.times.flatMap((t, i) => [t, (t + (run.times[i + 1] ?? run.end)) / 2]), run.end], heights = times.map(run.shown);
  const best = heights.reduce((top, height, i) => height > heights[top] ? i : top, 0);
  let [low, high] = [times[Math.max(0, best - 1)], times[Math.min(times.length - 1, best + 1)]];
  for (let round = 0; round < 45; round++) {
    const third = (high - low) / 3;
    if (run.shown(low + third) < run.shown(high - third)) low += third; else high -= third;
  }
  return run.shown(low) > heights[best] ? { time: low, value: run.shown(low) } : { time: times[best], value: heights[best] };
}
