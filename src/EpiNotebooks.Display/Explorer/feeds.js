// The values that a run looks up in time: inputs, and the past of parameters that events change. Between two corners
// each is level + slope·(t - origin), and those are hidden parameters.
class Feeds {
  nextCorner = Infinity;

  constructor(model, parameters) {
    this.feeds = model.feeds;
    this.tracks = model.feeds.map(({ isInput, index }) =>
      isInput ? model.inputs[index] : { times: [-Infinity], values: [parameters[index]] });
  }

  /** Adds each parameter that has changed to its own past. */
  remember(time, parameters) {
    this.feeds.forEach(({ isInput, index }, i) => {
      const { times, values } = this.tracks[i];
      if (isInput || values.at(-1) === parameters[index]) return;
      times.push(time);
      values.push(parameters[index]);
    });
  }

  /** A copy of the parameters, with the hidden ones set for the pieces that hold just after a time. */
  fill(time, parameters) {
    const filled = [...parameters];
    const corners = this.feeds.map((feed, i) => fillPiece(feed, this.tracks[i], justAfter(time), filled));
    this.nextCorner = Math.min(...corners);
    return filled;
  }
}

/** Returns when the piece ends. */
function fillPiece(feed, { times, values }, time, parameters) {
  const delay = parameters[feed.delayIndex];
  const next = countWhile(times, each => each + delay <= time);
  const last = Math.max(0, next - 1);
  const isSloped = feed.isLinear && next > 0 && next < times.length;
  parameters[feed.level] = values[last];
  parameters[feed.slope] = isSloped ? (values[next] - values[last]) / (times[next] - times[last]) : 0;
  parameters[feed.origin] = isSloped ? times[last] + delay : 0;
  return next < times.length ? times[next] + delay : Infinity;
}
