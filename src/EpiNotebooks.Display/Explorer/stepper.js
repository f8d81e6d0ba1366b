// Dormand and Prince's pair of order 5, with dense output.

const NODES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const STAGES = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
const DENSE = [
  -12715105075 / 11282082432, 0, 87487479700 / 32700410799, -10690763975 / 1880347072,
  701980252875 / 199316789632, -1453857185 / 822651844, 69997945 / 29380423,
];
const TERMS = 5;
const TOLERANCE = 1e-8;

/** A piece of the solution, with the values and the signs that were in force. A switch may move its end forward. */
class Step {
  constructor(system, start, end, terms) {
    this.start = start;
    this.end = end;
    this.length = end - start;
    this.terms = terms;
    this.values = system.values;
    this.signs = system.signs;
  }

  /** A step of no duration. */
  static still(system, time, state) {
    return new Step(system, time, time, state.flatMap(value => [value, 0, 0, 0, 0]));
  }

  value(state, time) {
    const c = this.terms;
    const at = TERMS * state;
    const done = this.length > 0 ? (time - this.start) / this.length : 0;
    const left = 1 - done;
    return c[at] + done * (c[at + 1] + left * (c[at + 2] + done * (c[at + 3] + left * c[at + 4])));
  }

  state(time) {
    const state = [];
    for (let i = 0; i < this.terms.length / TERMS; i++) state.push(this.value(i, time));
    return state;
  }
}

class Stepper {
  constructor(system, size) {
    this.system = system;
    this.slopes = NODES.map(() => new Float64Array(size));
    this.next = new Float64Array(size);
  }

  /** Tries a step, and returns its error in units of the tolerance. */
  attempt(time, state, length) {
    for (let stage = 0; stage < NODES.length; stage++) {
      for (let i = 0; i < state.length; i++) this.next[i] = state[i] + length * this.mix(STAGES[stage], i);
      this.system.rates(time + length * NODES[stage], this.next, this.slopes[stage]);
    }
    return this.error(state, length);
  }

  mix(weights, state) {
    let sum = 0;
    for (let stage = 0; stage < weights.length; stage++) sum += weights[stage] * this.slopes[stage][state];
    return sum;
  }

  error(state, length) {
    const count = this.system.model.states.length;
    let largest = 1e-300;
    for (let i = 0; i < count; i++) largest = Math.max(largest, Math.abs(this.next[i]));
    let worst = 0;
    for (let i = 0; i < count; i++) {
      // A state that starts from zero has no size of its own yet.
      const floor = (state[i] === 0 ? 1e-6 : 1e-14) * largest;
      const size = Math.max(Math.abs(state[i]), Math.abs(this.next[i])) + floor;
      worst = Math.max(worst, Math.abs(length * this.mix(ERROR, i)) / (TOLERANCE * size));
    }
    return worst;
  }

  /** The last attempt as a step. */
  accept(start, state, end) {
    const length = end - start;
    const terms = [];
    for (let i = 0; i < state.length; i++) {
      const rise = this.next[i] - state[i];
      const bend = length * this.slopes[0][i] - rise;
      const twist = rise - length * this.slopes.at(-1)[i] - bend;
      terms.push(state[i], rise, bend, twist, length * this.mix(DENSE, i));
    }
    return new Step(this.system, start, end, terms);
  }
}
