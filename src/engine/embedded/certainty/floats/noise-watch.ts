import { type DataType, holdsType } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import type { Callback } from "../../duckdb/callbacks.js";
import { valueKey } from "../../expressions/ordering.js";
import { NUDGES, type Nudge, noisyValues, withNudge } from "../../expressions/rounding-noise.js";
import type { Column, Native, Plan, Rows } from "../../plan/plan.js";
import { inspectedColumns } from "./inspected.js";
import { compareLikeness, likenessOf } from "./likeness.js";
import type { NoisyValues } from "./noisy-values.js";

/** The least and the greatest that one row's double could be. */
type Range = readonly [number, number];

const isExact = ([least, greatest]: Range): boolean => least === greatest;

/** Whether the doubles could come in another order than they do. */
function couldSwap(ranges: Range[]): boolean {
  if (ranges.every(isExact)) return false;
  ranges.sort((a, b) => a[0] - b[0]);
  return ranges.some((range, i) => {
    const next = ranges[i + 1];
    return next !== undefined && next[0] <= range[1] && !(isExact(range) && isExact(next));
  });
}

/**
 * Follows the doubles that are Spark's to choose through one run of a query. Most are rounded in the expression that
 * makes them, or only sorted by or passed on, so each is first tried on the spot. Only if that shows more must the
 * query run again.
 */
export class NoiseWatch {
  private showed = false;
  private readonly sortKeys = new Map<number, Range[]>();

  constructor(
    private readonly root: Plan,
    private readonly known: NoisyValues,
    /** How this run picks its doubles. With none, it takes them as they come. */
    private readonly nudge: Nudge | undefined,
  ) {}

  /** Once the query has run: its answer could be another with other doubles. */
  get matters(): boolean {
    return this.showed || [...this.sortKeys.values()].some(couldSwap);
  }

  /** The JavaScript of an expression, under watch. `column` is the id of the column that it gives, if it gives one. */
  watching({ run, type }: Pick<Callback, "run" | "type">, column: number | undefined): Callback["run"] {
    if (this.nudge) return (values) => withNudge(this.nudge, () => run(values));
    const ranges = type.kind === "double" && column !== undefined ? this.rangesOf(column) : undefined;
    const isInspected = (): boolean => !ranges && (column === undefined || this.inspection(column) !== undefined);
    return (values) => {
      const before = noisyValues();
      const result = run(values);
      const others = this.showed || noisyValues() === before ? [] : this.tried(() => run(values));
      if (others.length > 0) this.showed ||= this.shows(result, others, type, isInspected());
      if (ranges && Number.isFinite(result)) {
        const all = [result, ...others] as number[];
        ranges.push([Math.min(...all), Math.max(...all)]);
      }
      return result;
    };
  }

  /** For a column of a table or file: what makes its doubles open again, if any may be and it could matter. */
  recaller(leaf: Rows | Native, { id, type }: Column): ((value: Value) => Value) | undefined {
    const mayBeNoisy = leaf.kind === "native" || leaf.files ? this.known.mayBeStored : !this.known.isEmpty;
    const matters = mayBeNoisy && holdsType(type, ({ kind }) => kind === "double") && this.inspection(id);
    return matters ? (value) => this.known.recall(value, type) : undefined;
  }

  private inspection(column: number) {
    return inspectedColumns(this.root).get(column);
  }

  private rangesOf(column: number): Range[] | undefined {
    if (this.inspection(column) === "sorted" && !this.sortKeys.has(column)) this.sortKeys.set(column, []);
    return this.sortKeys.get(column);
  }

  private tried(again: () => Value): Value[] {
    try {
      return NUDGES.map((nudge) => withNudge(nudge, again));
    } catch {
      // The run with that nudge meets the error again, and reports it.
      this.showed = true;
      return [];
    }
  }

  private shows(result: Value, others: readonly Value[], type: DataType, isInspected: boolean): boolean {
    if (isInspected) {
      const key = valueKey(result);
      return others.some((other) => other !== result && valueKey(other) !== key);
    }
    const ours = likenessOf(result, type);
    const theirs = others.filter((other) => other !== result).map((other) => likenessOf(other, type));
    if (theirs.some((other) => compareLikeness(ours, other) !== 0)) return true;
    for (const other of theirs) this.known.remember(ours, other);
    return false;
  }
}
