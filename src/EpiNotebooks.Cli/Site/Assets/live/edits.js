// Keeps the reader's code in this browser. Each cell has a record of its own, so two tabs do not undo each other.
//
// A record has the text, and as its anchor the published cell that it replaces or follows, as that then stood.
// A rank of 0 replaces the anchor. Higher ranks follow it, in their order.

const EARLIER_VERSION = "This is your edit of an earlier version of this page, whose own code has since changed.";

const SAME_TEXT = 2;
const SAME_ID = 0.25;

export const newId = () => `own-${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;

export class Edits {
  #prefix;
  #published;
  #onTrouble;

  /** `published` has the id and source of each of the page's own code cells. */
  constructor(pageKey, published, onTrouble) {
    this.#prefix = `epi ${pageKey} `;
    this.#published = published;
    this.#onTrouble = onTrouble;
  }

  /** The cells to show, in order. An edit of code that has since changed becomes a cell of its own, below that code. */
  restore() {
    const groups = this.#published.map(({ id, source }, place) => [
      { id, key: newId(), original: source, text: source, place, rank: 0 },
    ]);
    for (const { key, text, anchor, rank, note } of this.#records()) {
      const place = this.#find(anchor);
      const [own] = groups[place];
      const fits = rank === 0 && own.original === anchor.source && own.text === own.original;
      const apart = { id: key, key, original: null, text, place, rank: rank || 0.5 };
      if (fits) Object.assign(own, { key, text });
      else groups[place].push({ ...apart, note: note ?? noteOn(rank, own, anchor) });
    }
    return groups.flatMap(group => group.sort((a, b) => a.rank - b.rank));
  }

  save({ key, text, original, place, rank, note }) {
    const record = { text, anchor: { ...this.#published[place], place }, rank, note };
    if (text === original) this.remove(key);
    else this.#use(storage => storage.setItem(this.#prefix + key, JSON.stringify(record)));
  }

  remove(key) {
    this.#use(storage => storage.removeItem(this.#prefix + key));
  }

  clear() {
    for (const { key } of this.#records()) this.remove(key);
  }

  /** The place of the cell that is most like an anchor. Ids may be renumbered, so a cell's text counts for more. */
  #find({ id, source, place }) {
    const score = cell =>
      (cell.source === source ? SAME_TEXT : likeness(cell.source, source)) + (cell.id === id ? SAME_ID : 0);
    const scores = this.#published.map(score);
    const best = Math.max(...scores);
    return best >= SAME_ID ? scores.indexOf(best) : Math.min(place, this.#published.length - 1);
  }

  #records() {
    const read = storage =>
      Object.keys(storage)
        .filter(name => name.startsWith(this.#prefix))
        .sort()
        .map(name => ({ key: name.slice(this.#prefix.length), ...JSON.parse(storage.getItem(name)) }));
    return this.#use(read) ?? [];
  }

  #use(action) {
    try {
      return action(localStorage);
    } catch {
      this.#onTrouble("This browser does not keep your edits. Download them before you leave.");
    }
  }
}

/** From 0 to 1: the share of their pairs of neighbouring letters that two texts have in common. */
function likeness(first, second) {
  const pairs = text => new Set(Array.from(text, (_, at) => text.slice(at, at + 2)));
  const [ours, theirs] = [pairs(first), pairs(second)];
  const shared = [...ours].filter(pair => theirs.has(pair)).length;
  return (2 * shared) / Math.max(1, ours.size + theirs.size);
}

function noteOn(rank, own, anchor) {
  if (rank > 0) return undefined;
  return own.original === anchor.source ? "This is your edit of the cell above from another tab." : EARLIER_VERSION;
}
