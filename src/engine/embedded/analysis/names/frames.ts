import { remembered } from "../../expressions/remembered.js";
import { newId, type Plan } from "../../plan/plan.js";
import { qualified, type Resolved, shown, type VisibleColumn } from "./scope.js";

// Spark knows a column by its attribute, which lasts for as long as the column is only passed on. That is how
// `orders.id` is found after a join, and why a frame that is joined to its own descendant needs care.

/** The DataFrames whose columns an operator may pass on. */
export interface Inputs {
  readonly frames: readonly Frame[];
  /** For a join: the new attribute of each column on the right that began in something which the left holds too. */
  readonly renewed?: ReadonlyMap<number, number>;
}

/** A DataFrame once it is resolved, with those that it was made from. */
export interface Frame extends Pick<Resolved, "columns"> {
  readonly planId?: bigint | undefined;
  /** It means what it would in a classic session, and not only over Spark Connect. */
  readonly classic?: boolean | undefined;
  readonly inputs: Inputs;
  /** Spark Connect does not look for a plan id among its inputs: it is a union, a view or SQL. */
  readonly opaque: boolean;
  /** Every frame, view and table that it reads, in subqueries too. */
  readonly reads: readonly Frame[];
}

export const attributeOf = ({ attribute, id }: VisibleColumn): number => attribute ?? id;

export const attributesOf: (columns: readonly VisibleColumn[]) => ReadonlySet<number> = remembered(
  (columns) => new Set(columns.map(attributeOf)),
);

/** Spark caches a table's relation, so every DataFrame that reads it has the same attributes. */
export const tableFrame: (table: Plan) => Frame = remembered((table) => ({
  columns: qualified(table.output),
  inputs: { frames: [] },
  opaque: true,
  reads: [],
}));

/** One use of a table or a view, whose columns are those of the frame. */
export function withAttributesOf(frame: Frame, { plan, columns }: Resolved): Resolved {
  const attributes = shown(frame).map(attributeOf);
  return { plan, columns: columns.map((column, i) => ({ ...column, attribute: attributes[i] })), frame };
}

/** Spark's DeduplicateRelations. It renews what the left side holds anywhere, and not only among its columns. */
export function renewedAttributes(left: Resolved, right: Resolved): Map<number, number> {
  const wanted = new Set(right.columns.map(attributeOf));
  const renewed = new Map<number, number>();
  const look = ({ columns }: Pick<Resolved, "columns">): void => {
    for (const column of columns) if (wanted.delete(attributeOf(column))) renewed.set(attributeOf(column), newId());
  };
  look(left);
  const reached = new Set(left.frame?.reads);
  for (const frame of reached) {
    if (wanted.size === 0) break;
    look(frame);
    for (const read of frame.reads) reached.add(read);
  }
  return renewed;
}

/** The first frame, from this one down, that has the plan id or is more than a step on one input. */
function nextFork(from: Frame, planId: bigint): Frame {
  let frame = from;
  while (frame.planId !== planId && !frame.opaque && frame.inputs.frames.length === 1)
    frame = frame.inputs.frames[0] as Frame;
  return frame;
}

/** The frame with this plan id, where Spark Connect would look for it, or else anywhere that it is read. */
export function findFrame({ frames }: Inputs, planId: bigint, entersOpaque = false): Frame | undefined {
  const reached = new Set(frames);
  for (const frame of reached) {
    const fork = nextFork(frame, planId);
    if (fork.planId === planId) return fork;
    if (!fork.opaque || entersOpaque) for (const input of fork.inputs.frames) reached.add(input);
  }
  return undefined;
}

/** Some columns of one frame, by the attributes that they have at one place in a plan. */
export type Copy = readonly number[];

/** A way to follow a frame's columns up through a plan. */
export interface Search {
  readonly planId: bigint;
  readonly original: Copy;
  readonly entersOpaque: boolean;
  /** Told of the copies that meet at a join below the operator itself. */
  met?(copies: readonly Copy[]): void;
}

/** For each input, the copies that it passes on. The frame may stand in it many times. */
export function copiesIn(inputs: Inputs, search: Search): Copy[][] {
  const known = new Map<Frame, Copy[]>();
  const keptBy = ({ columns }: Frame, copies: Copy[]): Copy[] =>
    copies.filter((copy) => copy.every((attribute) => attributesOf(columns).has(attribute)));
  const among = ({ frames, renewed }: Inputs, top = false): Copy[][] =>
    frames.map((frame, side) => {
      const copies = atFork(nextFork(frame, search.planId));
      // A filter or a sort may name a column that its one input has dropped.
      const kept = top && frames.length === 1 ? copies : keptBy(frame, copies);
      return side === 1 && renewed ? kept.map((copy) => copy.map((each) => renewed.get(each) ?? each)) : kept;
    });
  const atFork = (fork: Frame): Copy[] => {
    if (fork.planId === search.planId) return [search.original];
    if (fork.opaque && !search.entersOpaque) return [];
    if (!known.has(fork)) {
      const copies = among(fork.inputs).flat();
      search.met?.(copies);
      known.set(fork, keptBy(fork, [...new Map(copies.map((copy) => [copy.join(), copy])).values()]));
    }
    return known.get(fork) as Copy[];
  };
  return among(inputs, true);
}
