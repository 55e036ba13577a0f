/** A place in space for each number that may differ, and how far away an equal number can lie. */
export interface Point {
  readonly at: number[];
  readonly reach: number[];
}

interface Box {
  readonly low: number[];
  readonly high: number[];
  readonly parent: Box | undefined;
  /** The points of a box that is not split. */
  members: number[];
  halves?: readonly [Box, Box];
  axis: number;
  size: number;
  present: number;
}

const LEAF_SIZE = 8;

/** A k-d tree from which points can be taken out, so that a search never meets the same one twice. */
export class PointIndex {
  private readonly boxes: Box[] = [];
  private readonly leaves: Box[];
  private readonly taken: Uint8Array;
  private readonly root: Box;

  constructor(private readonly points: readonly Point[]) {
    this.leaves = new Array(points.length);
    this.taken = new Uint8Array(points.length);
    this.root = this.build([...points.keys()], undefined);
  }

  /** Takes out a point within reach that passes the test: a near one, or else the lowest. Gives -1 for none. */
  take(from: Point, prefer: "near" | "low" | "high", test: (index: number) => boolean): number {
    const index = this.search(this.root, from, prefer, test);
    if (index >= 0) this.remove(index);
    return index;
  }

  remove(index: number): void {
    this.taken[index] = 1;
    for (let box = this.leaves[index]; box; box = box.parent) box.present--;
  }

  putAllBack(): void {
    this.taken.fill(0);
    for (const box of this.boxes) box.present = box.size;
  }

  private search(box: Box, from: Point, prefer: "near" | "low" | "high", test: (index: number) => boolean): number {
    if (box.present === 0 || !isInReach(from, box.low, box.high)) return -1;
    if (box.halves) {
      const [low, high] = box.halves;
      const highFirst = prefer === "near" ? (from.at[box.axis] ?? 0) > (low.high[box.axis] ?? 0) : prefer === "high";
      const found = this.search(highFirst ? high : low, from, prefer, test);
      return found >= 0 ? found : this.search(highFirst ? low : high, from, prefer, test);
    }
    let best = -1;
    let bestDistance = Infinity;
    for (const index of box.members) {
      const at = this.points[index]?.at ?? [];
      if (this.taken[index] || !isInReach(from, at, at)) continue;
      const away = prefer === "near" ? distance(from, at) : 0;
      if ((best < 0 || away < bestDistance) && test(index)) {
        best = index;
        bestDistance = away;
      }
    }
    return best;
  }

  private build(members: number[], parent: Box | undefined): Box {
    const first = this.points[members[0] ?? 0] ?? { at: [], reach: [] };
    const low = [...first.at];
    const high = [...first.at];
    for (const index of members) {
      const at = this.points[index]?.at ?? [];
      for (let axis = 0; axis < at.length; axis++) {
        low[axis] = Math.min(low[axis] ?? 0, at[axis] ?? 0);
        high[axis] = Math.max(high[axis] ?? 0, at[axis] ?? 0);
      }
    }
    const spreads = first.reach.map((reach, axis) => ((high[axis] ?? 0) - (low[axis] ?? 0)) / reach);
    const axis = spreads.reduce((widest, spread, at) => (spread > (spreads[widest] ?? 0) ? at : widest), 0);
    members.sort((a, b) => (this.points[a]?.at[axis] ?? 0) - (this.points[b]?.at[axis] ?? 0));
    const box: Box = { low, high, parent, members: [], axis, size: members.length, present: members.length };
    this.boxes.push(box);
    if (members.length > LEAF_SIZE) {
      const middle = members.length >> 1;
      box.halves = [this.build(members.slice(0, middle), box), this.build(members.slice(middle), box)];
    } else {
      box.members = members;
      for (const index of members) this.leaves[index] = box;
    }
    return box;
  }
}

function isInReach({ at, reach }: Point, low: readonly number[], high: readonly number[]): boolean {
  for (let axis = 0; axis < at.length; axis++) {
    const value = at[axis] ?? 0;
    const limit = reach[axis] ?? 0;
    if ((low[axis] ?? 0) - value > limit || value - (high[axis] ?? 0) > limit) return false;
  }
  return true;
}

function distance({ at, reach }: Point, other: readonly number[]): number {
  let sum = 0;
  for (let axis = 0; axis < at.length; axis++)
    sum += Math.abs((at[axis] ?? 0) - (other[axis] ?? 0)) / (reach[axis] ?? 1);
  return sum;
}
