/** The steps so far, and what the delays read from them. */
class Past {
  steps = [];
  earliest = 0;
  latest = 0;

  /** The present is the solver's own state, which it changes in place. */
  constructor(model, start, present) {
    this.model = model;
    this.start = start;
    this.present = present;
    this.buffer = new Float64Array(model.states.length + model.lags.length);
  }

  /** Keeps reads just inside a stretch of time, so that at a jump in the past each end sees its own side. */
  within(from, to) {
    const inset = Math.min(4 * RESOLUTION * to, (to - from) / 2);
    this.earliest = from + inset;
    this.latest = to - inset;
  }

  /** At the time of an event, the step after it. */
  stepAt(time) {
    return this.steps[countWhile(this.steps, step => step.start <= time) - 1];
  }

  /** The states and then the delayed states, in an array that the next call reuses. */
  inputs(time, state, delays) {
    const count = this.model.states.length;
    const inside = Math.min(Math.max(time, this.earliest), this.latest);
    for (let i = 0; i < count; i++) this.buffer[i] = state[i];
    for (let lag = 0; lag < delays.length; lag++) {
      const i = this.model.lags[lag];
      this.buffer[count + lag] = delays[lag] === 0 ? state[i] : this.read(i, inside - delays[lag], inside, state);
    }
    return this.buffer;
  }

  read(i, time, stageTime, stage) {
    if (time < 0) return this.history(i, time);
    const known = this.steps.at(-1)?.end ?? 0;
    if (time < known) return this.stepAt(time).value(i, time);
    // A delay that reaches into the step reads the line from its start to the present stage.
    const share = (time - known) / (stageTime - known);
    return this.present[i] + share * (stage[i] - this.present[i]);
  }

  history(i, time) {
    const formula = this.model.histories[i];
    return formula ? formula(time, [], this.start.parameters)[0] : this.start.initial[i];
  }
}
