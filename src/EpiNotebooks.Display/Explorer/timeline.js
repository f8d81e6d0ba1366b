const MOST_FIRINGS_AT_ONCE = 1000;
const MOST_REPEATS = 20000;

/** The times of a timed event. One that does not repeat ends at its first time. */
class Repeats {
  count = 0;

  constructor(event, [first, every, until], end) {
    if (!(first >= 0 && every > 0) || Number.isNaN(until)) {
      throw new Failure("The event " + event.name + " needs a time of 0 or more, and an interval above 0");
    }
    if ((Math.min(until, end) - first) / every > MOST_REPEATS) {
      throw new Failure("The event " + event.name + " repeats too often for the sliders");
    }
    Object.assign(this, { event, first, every, until });
  }

  get next() {
    const time = asTyped(this.first + this.count * this.every);
    const isSpent = this.count > 0 && this.until === this.first;
    return isSpent || time > this.until * (1 + RESOLUTION) ? Infinity : time;
  }
}

/** 3 × 0.1 is not quite 0.3, but an event there belongs at 0.3. */
function asTyped(time) {
  const rounded = Math.round(time * 1e9) / 1e9;
  return Math.abs(rounded - time) <= RESOLUTION * time / 4 ? rounded : time;
}

// The events and inputs of one run, with the meaning that the library's Timeline gives them. Its values are replaced
// and never changed, so steps can keep them.
class Timeline {
  now = 0;
  due = [];
  held = [];
  triggered = new Set();
  triggersNow = 0;

  constructor(model, settings, start) {
    this.model = model;
    this.settings = structuredClone(settings);
    const unmet = model.requirements(0, [], start.parameters).indexOf(0);
    if (unmet >= 0) throw new Failure("The values break a rule: " + model.failures[unmet]);
    this.feeds = new Feeds(model, start.parameters);
    this.conditional = model.events.filter(event => !event.timing);
    this.timed = model.events
      .filter(event => event.timing)
      .map(event => new Repeats(event, event.timing(0, [], settings.given, settings.isGiven), model.end));
    this.adopt(start, "The values make ");
  }

  /** The next time at which an event is set to fire, or an input has a corner. */
  get next() {
    return Math.min(this.feeds.nextCorner, ...this.timed.map(repeats => repeats.next));
  }

  /** Makes the timed events of this moment due. True if an input has a corner here. */
  moveTo(time) {
    if (time > this.now) this.triggersNow = 0;
    this.now = time;
    for (const repeats of this.timed) {
      while (repeats.next <= justAfter(time)) {
        this.due.push(repeats.event);
        repeats.count++;
      }
    }
    if (this.feeds.nextCorner > justAfter(time)) return false;
    this.values = { ...this.values, parameters: this.feeds.fill(time, this.values.parameters) };
    return true;
  }

  /** Makes each event due whose condition has turned true with these signs. */
  see(signs) {
    const holds = this.model.conditions(this.now, [], this.values.parameters, signs);
    this.conditional.forEach((event, i) => {
      if (holds[i] && !this.held[i]) this.trigger(event);
    });
    this.held = holds;
  }

  /** Of the events that are due with these signs, the first as written. */
  takeDue(signs) {
    this.see(signs);
    return this.due.sort((a, b) => a.place - b.place).shift();
  }

  trigger(event) {
    this.triggered.add(event.name);
    this.due.push(event);
    if (++this.triggersNow > MOST_FIRINGS_AT_ONCE + this.conditional.length) throw this.endless();
  }

  endless() {
    const names = [...this.triggered].slice(0, 5).join(" and ");
    const deed = this.triggered.size === 1 ? "event " + names + " fires" : "events " + names + " trigger each other";
    return new Failure("The " + deed + " without end");
  }

  /** All new values come from the inputs just before the event. */
  fire(event, inputs, state) {
    const subject = "The event " + event.name;
    const values = event.values(this.now, inputs, this.values.parameters);
    event.targets.forEach(({ name, isState, index }, i) => {
      if (!Number.isFinite(values[i])) throw new Failure(subject + " sets " + name + " to " + values[i]);
      if (isState) state[index] = values[i];
      else give(this.settings, index, values[i]);
    });
    // The last value is the new infections in a cohort whose fixed duration is up.
    state[state.length - 1] += values.at(-1);
    if (event.setsParameter) this.adopt(valuesOf(this.model, this.settings), subject + " makes ");
  }

  adopt({ parameters, delays }, cause) {
    this.model.parameters.forEach((name, i) => {
      if (!Number.isFinite(parameters[i])) throw new Failure(cause + name + " " + parameters[i]);
    });
    for (const delay of [...delays, ...this.model.feeds.map(feed => parameters[feed.delayIndex])]) {
      if (!(delay >= 0 && delay < Infinity)) throw new Failure(cause + "a delay " + delay);
    }
    this.feeds.remember(this.now, parameters);
    this.values = {
      parameters: this.feeds.fill(this.now, parameters),
      // A delay may be too short to tell from none.
      delays: delays.map(delay => delay < 1e-13 * this.model.end ? 0 : delay),
    };
  }
}

/** Puts a value in place of the formula of a slot. The parameters have the first slots, the initial values the rest. */
function give(settings, slot, value) {
  settings.given[slot] = value;
  settings.isGiven[slot] = 1;
}

/** What follows from the settings. The parameters are the model's own, and then the hidden ones of each feed. */
function valuesOf(model, { given, isGiven }) {
  const all = model.values(0, [], given, isGiven);
  const firstDelay = all.length - model.lags.length;
  const firstState = firstDelay - model.states.length;
  return {
    parameters: all.slice(0, firstState),
    initial: all.slice(firstState, firstDelay),
    delays: all.slice(firstDelay),
  };
}
