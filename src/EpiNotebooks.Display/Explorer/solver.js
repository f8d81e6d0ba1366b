// Effort is counted, so that a busy computer gives the same answers. The clock only keeps the page from hanging.
const MOST_EVALUATIONS = 500000;
const MOST_MILLISECONDS = 8000;
const MOST_IDLE_SWITCHES = 200;
const IDLE_SHARE = 1e-9;

const FEWEST_STEPS = 100;
const SHORT_STEP_SHARE = 1e-4;
const SAFETY = 0.85;
const MOST_GROWTH = 5;
const LEAST_GROWTH = 0.1;

/** The right-hand side, with the values and the signs that are in force. */
class System {
  evaluations = 0;

  constructor(model, timeline, past) {
    Object.assign(this, { model, timeline, past });
    this.signs = model.surfaces.map(() => 0);
  }

  get values() {
    return this.timeline.values;
  }

  inputs(time, state) {
    this.evaluations++;
    return this.past.inputs(time, state, this.values.delays);
  }

  rates(time, state, out) {
    return this.model.rates(time, this.inputs(time, state), this.values.parameters, this.signs, out);
  }
}

/** One run. If it has a problem, it is valid up to its time. The last state is the running total of infections. */
class Run {
  time = 0;
  problem = null;
  warnings = [];
  idleSwitches = 0;
  began = performance.now();

  constructor(model, settings) {
    const start = valuesOf(model, settings);
    this.model = model;
    this.slots = [...start.parameters.slice(0, model.parameters.length), ...start.initial];
    this.state = [...start.initial, 0];
    this.past = new Past(model, start, this.state);
    this.stops = new Stops(model);
    this.length = model.end * SHORT_STEP_SHARE;
    try {
      this.solve(new Timeline(model, settings, start));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.problem = error.message;
    }
  }

  get infections() {
    return this.state.at(-1);
  }

  /** The quantity on show. At a jump, each of the two steps gives its own side. */
  shown(time, step = this.past.stepAt(time)) {
    this.past.within(step.start, step.end);
    const inputs = this.past.inputs(time, step.state(time), step.values.delays);
    return this.model.shown(time, inputs, step.values.parameters, step.signs)[0];
  }

  solve(timeline) {
    if (!this.state.every(Number.isFinite)) throw new Failure("An initial value is not a finite number");
    this.timeline = timeline;
    this.system = new System(this.model, timeline, this.past);
    this.stepper = new Stepper(this.system, this.state.length);
    this.switches = new Switches(this.system);
    this.guard = new Guard(this.system, this.warnings);

    this.guard.checkJump(0, this.state);
    this.transition(this.state, IN_STATE);
    while (this.time < this.model.end) this.advance();
    this.past.steps.push(Step.still(this.system, this.time, this.state));
  }

  advance() {
    this.guard.checkRoots(this.time, this.state);
    const step = this.acceptedStep();
    this.past.steps.push(step);
    const switchTime = this.switches.find(step);
    step.end = switchTime ?? step.end;
    this.time = step.end;

    // Clamping at zero could put the state back on a surface that it has crossed.
    const crossed = step.state(step.end);
    Object.assign(this.state, crossed);
    this.guard.checkStep(step, this.state);
    if (switchTime !== null) this.transition(crossed, IN_RATE);
    else if (this.time >= this.stops.next) this.transition(crossed, NO_BREAK);
    this.checkProgress(step, switchTime !== null);
  }

  acceptedStep() {
    let stop = this.stops.next;
    while (true) {
      this.checkEffort();
      const end = this.nextEnd(stop);
      const length = end - this.time;
      this.past.within(this.time, end);
      const error = this.stepper.attempt(this.time, this.state, length);
      const ideal = Number.isNaN(error) ? 0 : SAFETY * error ** -0.2;
      const wanted = length * Math.min(MOST_GROWTH, Math.max(LEAST_GROWTH, ideal));
      if (error <= 1) {
        const step = this.stepper.accept(this.time, this.state, end);
        const bend = this.model.bends.length > 0 ? firstBend(this.system, step) : null;
        if (bend !== null) {
          stop = bend;
          continue;
        }
        // A step cut short by a stop says little about the next one.
        this.length = end === stop ? Math.max(this.length, wanted) : wanted;
        return step;
      }
      this.length = wanted;
      if (wanted < 1e-14 * this.time + 1e-100) throw this.breakdown();
    }
  }

  /** A step stays within the shortest delay, unless that is very short. */
  nextEnd(stop) {
    const { end } = this.model;
    const delay = Math.min(...this.system.values.delays.filter(each => each > 0));
    const length = Math.min(this.length, end / FEWEST_STEPS, Math.max(delay, end * SHORT_STEP_SHARE));
    const left = stop - this.time;
    if (left <= length * (1 + 1e-10)) return stop;
    return Math.max(this.time + Math.min(length, left / 2), justAfter(this.time));
  }

  /** All that happens between two steps: inputs turn their corners, switches flip, and events fire. */
  transition(crossed, order) {
    const hasCorner = this.timeline.moveTo(this.time);
    this.look(crossed, hasCorner ? Math.min(order, IN_RATE) : order, hasCorner);
    // A condition may hold at this instant only.
    this.timeline.see(this.switches.signsOfInstant(this.time, crossed));
    // Taking a side can make another condition true.
    do {
      if (this.fireAll()) crossed = this.state;
    } while (this.switches.chooseSides(this.time, crossed));
  }

  /** True if any event was due. */
  fireAll() {
    for (let fired = 0; ; fired++) {
      const event = this.timeline.takeDue(this.system.signs);
      if (!event) return fired > 0;
      this.timeline.fire(event, this.system.inputs(this.time, this.state), this.state);
      this.look(this.state, event.setsState ? IN_STATE : IN_RATE, true);
      this.guard.checkJump(this.time, this.state);
    }
  }

  look(state, order, hasJumped) {
    const shortestLook = 1e-9;
    this.stops.pass(this.time, order, this.system.values, this.timeline.next);
    this.past.within(this.time, Math.max(this.stops.next, this.time + shortestLook));
    this.switches.cross(this.time, state, this.stops.next, hasJumped);
  }

  checkEffort() {
    const isSpent = this.system.evaluations > MOST_EVALUATIONS || performance.now() - this.began > MOST_MILLISECONDS;
    if (isSpent) throw new Failure("The solution changes too fast for the sliders");
  }

  checkProgress(step, hasSwitched) {
    if (step.end - step.start > IDLE_SHARE * this.model.end) {
      this.idleSwitches = 0;
      this.timeline.triggered.clear();
    } else if (hasSwitched && ++this.idleSwitches > MOST_IDLE_SWITCHES) {
      throw this.timeline.triggered.size > 0 ? this.timeline.endless() : new Failure("A switch flips endlessly");
    }
  }

  /** For when no step is short enough. */
  breakdown() {
    const huge = 1e150;
    const isHuge = this.state.some(value => Math.abs(value) > huge);
    const broken = this.model.states.find((_, i) => !Number.isFinite(this.stepper.next[i]));
    return new Failure(broken && !isHuge ? "The derivative of " + broken + " is not finite" : "The solution blows up");
  }
}
