/** Numbers that may differ a little, and how far from each an equal number can lie. */
export interface Point {
  readonly at: number[];
  readonly reach: number[];
}

/** Points with the same number of axes, laid end to end: an object for each would cost more than the search. */
export interface Points extends Point {
  readonly count: number;
  readonly axes: number;
}

/** Which point within reach to take: one in the very same place, a near one, or one from either end. */
export type Preference = "same" | "near" | "low" | "high";

const LEAF_SIZE = 8;

/**
 * A k-d tree from which points can be taken out, so that a search never meets the same one twice.
 * Box 1 holds every point, and the halves of box n are 2n and 2n + 1.
 */
export class PointIndex {
  /** Arranged so that each box's points are one run. */
  private readonly order: Int32Array;
  private readonly leafOf: Int32Array;
  private readonly taken: Uint8Array;
  private readonly sizes: Int32Array;
  private readonly present: Int32Array;
  private readonly splitAxis: Int32Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  constructor(
    private readonly points: Points,
    private readonly searchers: Points,
  ) {
    const boxes = 2 << Math.max(0, Math.ceil(Math.log2(points.count / LEAF_SIZE)));
    this.order = new Int32Array(points.count).map((_, index) => index);
    this.leafOf = new Int32Array(points.count);
    this.taken = new Uint8Array(points.count);
    this.sizes = new Int32Array(boxes);
    this.splitAxis = new Int32Array(boxes);
    this.low = new Float64Array(boxes * points.axes);
    this.high = new Float64Array(boxes * points.axes);
    this.build(1, 0, points.count);
    this.present = this.sizes.slice();
  }

  /** Takes out a point that is within a searcher's reach and fits it. Gives -1 if there is none. */
  take(searcher: number, prefer: Preference, fits: (searcher: number, point: number) => boolean): number {
    const index = this.search(1, 0, searcher, prefer, fits);
    if (index >= 0) this.remove(index);
    return index;
  }

  remove(index: number): void {
    this.taken[index] = 1;
    for (let box = this.leafOf[index] ?? 0; box > 0; box >>= 1) this.present[box] = (this.present[box] ?? 0) - 1;
  }

  putAllBack(): void {
    this.taken.fill(0);
    this.present.set(this.sizes);
  }

  private search(
    box: number,
    start: number,
    searcher: number,
    prefer: Preference,
    fits: (a: number, b: number) => boolean,
  ): number {
    const limit = prefer === "same" ? 0 : 1;
    if (this.present[box] === 0 || this.distance(searcher, this.low, this.high, box) > limit) return -1;
    const size = this.sizes[box] ?? 0;
    const { at, axes } = this.points;
    if (size > LEAF_SIZE) {
      const axis = this.splitAxis[box] ?? 0;
      const isAbove = (this.searchers.at[searcher * axes + axis] ?? 0) > (this.high[2 * box * axes + axis] ?? 0);
      const first = prefer === "high" || (prefer !== "low" && isAbove) ? 1 : 0;
      const found = this.search(2 * box + first, start + first * (size >> 1), searcher, prefer, fits);
      return found >= 0
        ? found
        : this.search(2 * box + 1 - first, start + (1 - first) * (size >> 1), searcher, prefer, fits);
    }
    let best = -1;
    let bestRank = Infinity;
    for (let place = start; place < start + size; place++) {
      const index = this.order[place] ?? 0;
      const away = this.taken[index] ? Infinity : this.distance(searcher, at, at, index);
      const rank = prefer === "low" ? (at[index * axes + (this.splitAxis[box] ?? 0)] ?? 0) : away;
      if (away <= limit && rank < bestRank && fits(searcher, index)) {
        best = index;
        bestRank = rank;
      }
    }
    return best;
  }

  /** How far a searcher is from a box on its worst axis, as a share of its reach. */
  private distance(searcher: number, low: ArrayLike<number>, high: ArrayLike<number>, box: number): number {
    const { at, reach, axes } = this.searchers;
    let worst = 0;
    for (let axis = 0; axis < axes; axis++) {
      const value = at[searcher * axes + axis] ?? 0;
      const gap = Math.max((low[box * axes + axis] ?? 0) - value, value - (high[box * axes + axis] ?? 0));
      const share = gap / (reach[searcher * axes + axis] ?? 1);
      if (share > worst) worst = share;
    }
    return worst;
  }

  private build(box: number, start: number, end: number): void {
    const { at, reach, axes } = this.points;
    let widest = 0;
    for (let axis = 0; axis < axes; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let place = start; place < end; place++) {
        const value = at[(this.order[place] ?? 0) * axes + axis] ?? 0;
        if (value < low) low = value;
        if (value > high) high = value;
      }
      this.low[box * axes + axis] = low;
      this.high[box * axes + axis] = high;
      const spread = (high - low) / (reach[(this.order[start] ?? 0) * axes + axis] ?? 1);
      if (spread > widest) {
        widest = spread;
        this.splitAxis[box] = axis;
      }
    }
    this.sizes[box] = end - start;
    if (end - start <= LEAF_SIZE) {
      for (let place = start; place < end; place++) this.leafOf[this.order[place] ?? 0] = box;
      return;
    }
    const middle = start + ((end - start) >> 1);
    if (widest > 0) this.partition(start, end - 1, middle, this.splitAxis[box] ?? 0);
    this.build(2 * box, start, middle);
    this.build(2 * box + 1, middle, end);
  }

  /** Quickselect: leaves no point before `middle` higher on the axis than any from there on. */
  private partition(first: number, last: number, middle: number, axis: number): void {
    const { order } = this;
    const { at, axes } = this.points;
    const valueAt = (place: number): number => at[(order[place] ?? 0) * axes + axis] ?? 0;
    for (let from = first, to = last; from < to; ) {
      const pivot = valueAt(middle);
      let left = from;
      let right = to;
      while (left <= right) {
        while (valueAt(left) < pivot) left++;
        while (valueAt(right) > pivot) right--;
        if (left > right) break;
        const held = order[left] ?? 0;
        order[left++] = order[right] ?? 0;
        order[right--] = held;
      }
      if (right < middle) from = left;
      if (left > middle) to = right;
    }
  }
}
