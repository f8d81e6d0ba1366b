// The order of a break is that of the first derivative which jumps there. Each echo raises it by one.
const IN_STATE = 0;
const IN_RATE = 1;
const NO_BREAK = Infinity;

// With many delays the echoes multiply, so the fainter ones are left to the error control.
const MANY_DELAYS = 6;

/** The times at which a step must end: events, landmarks of the forcing, echoes at each delay, and the end. */
class Stops {
  breaks = [];
  zeros = [];
  next = 0;

  constructor(model) {
    this.model = model;
    this.faintest = model.lags.length > MANY_DELAYS ? 2 : 5;
  }

  /** Moves past a time, at which there may be a break of a known order. It is passed again after each event. */
  pass(time, order, values, nextEvent) {
    const { end } = this.model;
    const slack = justAfter(time) - time + 1e-15 * Math.min(end, 1);
    const passed = time + slack;
    const delays = values.delays.filter(delay => delay > 0);
    const landmark = this.zeros.some(zero => zero <= passed) ? IN_RATE : NO_BREAK;
    const echoes = delays.map(delay => this.echoOrder(delay, time - slack, passed));
    this.record(time, Math.min(order, landmark, ...echoes));

    const horizon = Math.min(end, nextEvent);
    this.findLandmarks(passed, horizon, values.parameters);
    this.next = Math.min(horizon, ...this.zeros);
    const echo = Math.min(...delays.map(delay => this.nextEcho(delay, passed)));
    if (justAfter(echo) < this.next) this.next = echo;
    if (justAfter(this.next) > end) this.next = end;
  }

  record(time, order) {
    const last = this.breaks.at(-1);
    if (last?.time === time) last.order = Math.min(last.order, order);
    else if (order < this.faintest) this.breaks.push({ time, order });
  }

  /** How many breaks have echoed by a time. Echoes are not stored, since an event may change the delay. */
  echoed(delay, time) {
    return countWhile(this.breaks, source => source.time + delay <= time);
  }

  echoOrder(delay, from, to) {
    const sources = this.breaks.slice(this.echoed(delay, from), this.echoed(delay, to));
    return Math.min(...sources.map(source => source.order + 1));
  }

  nextEcho(delay, after) {
    const source = this.breaks[this.echoed(delay, after)];
    return source ? source.time + delay : Infinity;
  }

  /** The next zero of each landmark, or else the horizon. Each is kept until it is passed or the parameters change. */
  findLandmarks(after, horizon, parameters) {
    if (parameters !== this.parameters) this.zeros = [];
    this.parameters = parameters;
    this.zeros = this.model.landmarks.map((landmark, i) =>
      this.zeros[i] > after ? this.zeros[i] : nextZero(landmark, parameters, after, horizon) ?? horizon);
  }
}

function nextZero({ level, range }, parameters, from, to) {
  const sideAt = time => sideOf(level(time, [], parameters)[0]);
  const side = sideAt(from);
  const stays = (start, end) => range([start, end], [], parameters).every(bound => sideOf(bound) === side);
  return firstChange(time => sideAt(time) !== side, stays, from, Math.max(from, to), 3000);
}
