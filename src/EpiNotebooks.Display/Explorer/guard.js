/** Tells a value that is below zero by the solver's error, and is put back, from one that the model drives there. */
class Guard {
  largestBases = [];

  constructor(system, warnings) {
    this.system = system;
    this.model = system.model;
    this.warnings = warnings;
    // The compartments that have not gone negative.
    this.intact = [...this.model.nonNegative];
  }

  /** For the start, and after an event. */
  checkJump(time, state) {
    this.intact.forEach((isIntact, i) => {
      if (isIntact && state[i] < 0) this.lose(i, time);
    });
  }

  /** Clamps the state at the end of a step, unless it would go on falling from zero. */
  checkStep(step, state) {
    this.intact.forEach((isIntact, i) => {
      if (!isIntact || state[i] >= 0) return;
      const emptied = state.map((value, j) => this.intact[j] ? Math.max(value, 0) : value);
      const rate = this.system.rates(step.end, emptied)[i];
      const rounding = 1e-12 * (step.value(i, step.start) - rate * step.end);
      if (rate < 0 && state[i] < -rounding) this.lose(i, bisect(time => step.value(i, time) < 0, step.start, step.end));
      else state[i] = 0;
    });
  }

  lose(i, time) {
    this.intact[i] = false;
    // The stages of a compartment share its name.
    const warning = "Warning: " + this.model.states[i] + " goes negative at t = ";
    if (!this.warnings.some(each => each.startsWith(warning))) this.warnings.push(warning + pretty(time, 4) + ".");
  }

  /** The rates hold the base of a fractional power at zero or above. One that is clearly below ends the run. */
  checkRoots(time, state) {
    if (!this.model.roots) return;
    const { values, signs } = this.system;
    const here = [time, this.system.inputs(time, state), values.parameters, signs];
    const bases = this.model.roots.bases(...here);
    this.largestBases = bases.map((base, i) => Math.max(base, this.largestBases[i] ?? 0));
    if (!bases.some((base, i) => base < -1e3 * TOLERANCE * this.largestBases[i])) return;
    const faulty = this.model.roots.strictRates(...here).findIndex(Number.isNaN);
    if (faulty >= 0) throw new Failure("The derivative of " + this.model.states[faulty] + " is NaN");
  }
}
