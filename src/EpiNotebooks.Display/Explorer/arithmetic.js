// What the generated functions call. A range is a pair of bounds, [low, high].

const EVERYTHING = [-Infinity, Infinity];

/** As in the library, where 1 to any power is 1, and so is -1 to an infinite one. Math.pow gives NaN. */
function power(base, exponent) {
  const isOne = base === 1 || (base === -1 && Math.abs(exponent) === Infinity);
  return isOne ? 1 : Math.pow(base, exponent);
}

function point(value) {
  return [value, value];
}

/** The range that holds these numbers. */
function hull(...values) {
  const low = Math.min(...values);
  const high = Math.max(...values);
  return low <= high ? [low, high] : EVERYTHING;
}

function holdsZero([low, high]) {
  return low <= 0 && high >= 0;
}

/** Right for an operation that is monotone in each operand. */
function corners(operation, a, b = a) {
  return hull(operation(a[0], b[0]), operation(a[0], b[1]), operation(a[1], b[0]), operation(a[1], b[1]));
}

function absRange(a) {
  return holdsZero(a) ? [0, Math.max(-a[0], a[1])] : corners(Math.abs, a);
}

function quotientRange(a, b) {
  return holdsZero(b) ? EVERYTHING : corners((x, y) => x / y, a, b);
}

function powerRange(a, b) {
  const ends = corners(power, a, b);
  if (!holdsZero(a)) return ends;
  return b[0] > 0 ? hull(...ends, 0) : EVERYTHING;
}

function sineRange([from, to], shift = 0) {
  const turns = (angle, phase) => (angle + shift - phase) / (2 * Math.PI);
  const reaches = phase => Math.ceil(turns(from, phase)) <= turns(to, phase);
  const [low, high] = hull(Math.sin(from + shift), Math.sin(to + shift));
  return [reaches(-Math.PI / 2) ? -1 : low, reaches(Math.PI / 2) ? 1 : high];
}

function choiceRange(test, then, otherwise) {
  if (!holdsZero(test)) return then;
  return test[0] === test[1] ? otherwise : hull(...then, ...otherwise);
}
