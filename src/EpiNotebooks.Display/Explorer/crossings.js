// Finding the time at which something changes.

// Times closer than this, relative to their size, are the same time.
const RESOLUTION = 4e-15;
const MOST_HALVINGS = 70;

/** Why a run cannot go on. The page adds the time. */
class Failure extends Error {}

function justAfter(time) {
  return time + 2 * RESOLUTION * Math.abs(time);
}

/** Unlike Math.sign, it is 0 for NaN. */
function sideOf(level) {
  return (level > 0) - (level < 0);
}

/** How many items pass a test, where all that pass come first. */
function countWhile(items, passes) {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first time at which a change has happened, given that it has not at one time and has at a later one. */
function bisect(hasChanged, before, after) {
  for (let round = 0; round < MOST_HALVINGS; round++) {
    const middle = (before + after) / 2;
    if (middle <= before || middle >= after) break;
    if (hasChanged(middle)) after = middle;
    else before = middle;
  }
  return after;
}

// The first time in (from, to] at which a change has happened, or null. Bounds rule out whole stretches, so that no
// short pulse is missed. Some bounds never get tight, so the search turns coarser whenever it has spent its budget.
function firstChange(hasChanged, isRuledOut, from, to, budget) {
  const ends = [to];
  let finest = (to - from) * 1e-11;
  let start = from;
  for (let visited = 1; ends.length > 0; visited++) {
    if (visited % budget === 0) finest *= 16;
    const end = ends.at(-1);
    const isOpen = !isRuledOut(start, end);
    if (isOpen && end - start > finest + RESOLUTION * end) ends.push((start + end) / 2);
    else if (isOpen && hasChanged(end)) return bisect(hasChanged, start, end);
    else start = ends.pop();
  }
  return null;
}
