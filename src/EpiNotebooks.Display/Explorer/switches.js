// A step is searched in at least this many pieces.
const PIECES = 4;

/** Bounds on each input over a short stretch: its two ends, widened by how much it bends. */
function boxesOver(inputsAt, from, to) {
  const [first, middle, last] = [from, (from + to) / 2, to].map(time => [...inputsAt(time)]);
  return first.map((_, i) => {
    const bend = Math.abs(first[i] - 2 * middle[i] + last[i]);
    return [Math.min(first[i], last[i]) - bend, Math.max(first[i], last[i]) + bend];
  });
}

/** How much a level varies when each input has this relative error. */
function spreadOf({ range }, system, time, inputs, error) {
  const boxes = Array.from(inputs, value => hull(value * (1 - error), value * (1 + error)));
  const [low, high] = range(point(time), boxes, system.values.parameters, system.signs);
  return Number.isFinite(high - low) ? high - low : 0;
}

// Every condition reads the frozen sign of a surface, so the rates are smooth within a step. This keeps the signs
// true to the solution: it finds where a step leaves them, and decides which ones follow.
class Switches {
  // The surfaces that the solution has just reached, each with the margin by which it was let past.
  reached = new Map();

  constructor(system) {
    this.system = system;
    this.surfaces = system.model.surfaces;
    // How far the solution may be on the wrong side without switching. It is above zero only just after a switch.
    this.margins = this.surfaces.map(() => 0);
  }

  /** Gives each surface the sign of its level. No condition on time alone changes before the next stop. */
  cross(time, state, nextStop, hasJumped) {
    const inputs = this.system.inputs(time, state);
    this.surfaces.forEach((surface, k) => {
      const level = this.level(k, surface.readsSolution ? time : (time + nextStop) / 2, inputs);
      const isThrownOff = () => this.reached.has(k) && this.isFar(k, time, inputs, this.reached.get(k));
      if (hasJumped && (level === 0 || isThrownOff())) {
        this.reached.delete(k);
        this.take(k, sideOf(level));
      } else if (this.hasLeft(k, level)) {
        const margin = this.margins[k];
        this.take(k, sideOf(level));
        if (time > 0 && surface.slope && !this.isFar(k, time, inputs, margin)) this.reached.set(k, margin);
      }
    });
  }

  /** The signs at the very moment that has just been crossed: 0 for each surface that it lies on. */
  signsOfInstant(time, state) {
    const { values: { parameters }, signs: inForce } = this.system;
    const inputs = this.system.inputs(time, state);
    const signs = [...inForce];
    this.surfaces.forEach(({ readsSolution, isOuter, level }, k) => {
      if (!readsSolution) {
        const [before, value, after] = [2 * time - justAfter(time), time, justAfter(time)]
          .map(moment => level(moment, [], parameters, signs)[0]);
        const rounding = Math.max(Math.abs(before - value), Math.abs(after - value));
        signs[k] = rounding >= Math.abs(value) ? 0 : sideOf(value);
      } else if (this.reached.has(k)) {
        signs[k] = 0;
      } else if (isOuter && signs.some((sign, inner) => sign !== inForce[inner])) {
        const value = level(time, inputs, parameters, signs)[0];
        signs[k] = Math.abs(value) > this.spread(k, time, inputs, 1e-12) ? sideOf(value) : 0;
      }
    });
    return signs;
  }

  /** Decides where the solution goes from each surface that it has reached. False if there is none. */
  chooseSides(time, state) {
    const reached = [...this.reached.keys()];
    this.reached.clear();
    for (const k of reached) this.chooseSide(k, time, this.system.inputs(time, state));
    return reached.length > 0;
  }

  /** Takes a side whose own rates lead away from the surface. */
  chooseSide(k, time, inputs) {
    const preferred = this.system.signs[k] || 1;
    const side = [preferred, -preferred].find(each => !(each * this.slope(k, each, time, inputs) < 0));
    if (!side) throw new Failure("The sliders cannot follow the solution, which slides along a switch");
    this.take(k, side);
    const overshoot = Math.max(0, -side * this.level(k, time, inputs));
    this.margins[k] = overshoot + this.spread(k, time, inputs, 1e-15);
  }

  /** The first time in a step at which a sign no longer holds, or null. */
  find(step) {
    let first = null;
    this.surfaces.forEach((surface, k) => {
      if (surface.readsSolution) first = this.findCrossing(k, step, first ?? step.end) ?? first;
    });
    return first;
  }

  findCrossing(k, step, until) {
    const inputsAt = time => this.system.inputs(time, step.state(time));
    const levelAt = time => this.level(k, time, inputsAt(time));
    const stays = (from, to) => {
      if (to - from > 1.01 * step.length / PIECES) return false;
      const boxes = boxesOver(inputsAt, from, to);
      return !this.range(k, [from, to], boxes).some(bound => this.hasLeft(k, bound));
    };
    const found = firstChange(time => this.hasLeft(k, levelAt(time)), stays, step.start, until, 60);
    if (found === null && this.system.signs[k] * levelAt(until) > this.margins[k]) this.margins[k] = 0;
    return found;
  }

  take(k, sign) {
    this.system.signs = this.system.signs.with(k, sign);
    this.margins[k] = 0;
  }

  hasLeft(k, level) {
    const sign = this.system.signs[k];
    if (sign === 0) return sideOf(level) !== 0;
    return sign * level < -this.margins[k] || (level === 0 && !this.surfaces[k].slope);
  }

  /** Whether the level got where it is by a jump, and so the solution is not on the surface. */
  isFar(k, time, inputs, margin) {
    const speed = Math.abs(this.slope(k, -this.system.signs[k], time, inputs));
    const reach = this.spread(k, time, inputs, 100 * TOLERANCE) + 1e-9 * (1 + time) * speed;
    return Math.abs(this.level(k, time, inputs)) > margin + reach + 1e-100;
  }

  spread(k, time, inputs, error) {
    return spreadOf(this.surfaces[k], this.system, time, inputs, error);
  }

  level(k, time, inputs) {
    return this.surfaces[k].level(time, inputs, this.system.values.parameters, this.system.signs)[0];
  }

  range(k, times, boxes) {
    return this.surfaces[k].range(times, boxes, this.system.values.parameters, this.system.signs);
  }

  /** How fast the level changes under the rates of one side. */
  slope(k, side, time, inputs) {
    const { parameters } = this.system.values;
    const signs = this.system.signs.with(k, side);
    const rates = this.system.model.rates(time, inputs, parameters, signs);
    return this.surfaces[k].slope(time, inputs, parameters, [...signs, ...rates])[0];
  }
}
