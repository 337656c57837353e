const NARROWEST_VIEW = 20;

/** One axis of a dot plot: sequences laid end to end. */
export class Ruler {
  #names = [];
  #starts = [];
  #length = 0;

  constructor(sequences) {
    for (const { name, length } of sequences) {
      this.#names.push(name);
      this.#starts.push(this.#length);
      this.#length += length;
    }
  }

  whole() {
    return [0, this.#length];
  }

  /** The nearest range of whole positions that lies on the axis. */
  fit([from, to]) {
    const width = Math.min(this.#length, Math.max(NARROWEST_VIEW, Math.round(to - from)));
    const start = Math.min(this.#length - width, Math.max(0, Math.round((from + to - width) / 2)));
    return [start, start + width];
  }

  /** The sequence at a position, and the offset within it. */
  locate(position) {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.#starts[middle] <= position) low = middle;
      else high = middle - 1;
    }
    return { name: this.#names[low], offset: position - this.#starts[low] };
  }

  /** Where sequences meet within a range, or nowhere if that is more than can be told apart. */
  borders([from, to], most) {
    const inside = this.#starts.filter((start) => start > from && start < to);
    return inside.length <= most ? inside : [];
  }
}
