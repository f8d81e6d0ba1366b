// As the library's Bends: a step that passes a corner or the centre of a pulse is taken again, to end there.

const NEAR_END = 1e-5;
const BEND_SAMPLES = 8;
const NEAR_MISS = 0.5;

/** The first such time inside a step, or null. */
function firstBend(system, step) {
  const inset = Math.max(NEAR_END * step.length, 100 * RESOLUTION * step.end);
  let first = null;
  for (const bend of system.model.bends) {
    const [from, to] = [step.start + inset, first ?? step.end - inset];
    if (to > from) first = findBend(bend, system, step, from, to) ?? first;
  }
  return first;
}

function findBend(bend, system, step, from, to) {
  const { values: { parameters }, signs } = system;
  const inputsAt = time => system.inputs(time, step.state(time));
  const levelAt = time => bend.level(time, inputsAt(time), parameters, signs)[0];
  const noise = spreadOf(bend, system, from, inputsAt(from), 1e-13);
  const times = Array.from({ length: BEND_SAMPLES + 1 }, (_, i) => from + (to - from) * i / BEND_SAMPLES);
  const values = times.map(levelAt);
  const start = values.findIndex(value => Math.abs(value) > noise);
  if (start < 0) return null;

  const side = Math.sign(values[start]);
  const stays = (before, after) =>
    after - before <= 2.01 * (to - from) / BEND_SAMPLES &&
    bend.range([before, after], boxesOver(inputsAt, before, after), parameters, signs).every(x => side * x >= -noise);
  const crossing = firstChange(time => side * levelAt(time) < -noise, stays, times[start], to, 60);
  if (crossing !== null) return crossing;

  // A level that turns back may come near enough to set off a pulse.
  const gaps = values.map(value => side * value);
  const nearest = gaps.indexOf(Math.min(...gaps));
  const isNear = gaps[nearest] < NEAR_MISS * Math.min(gaps[start], gaps.at(-1)) - noise;
  const isLeaving = time => side * levelAt(time + NEAR_END * (to - from)) > side * levelAt(time);
  return nearest > start && isNear ? bisect(isLeaving, times[nearest - 1], times[nearest + 1]) : null;
}
