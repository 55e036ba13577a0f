import type { DataType } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { giveOrTake } from "../../expressions/rounding-noise.js";
import { type Likeness, likenessOf } from "./likeness.js";

/** Past this many, they are no longer told apart. */
const MAX_VALUES = 1_000_000;

/**
 * The doubles with open last bits that a session has given out or stored. They are known by their value, so that
 * they are still in doubt when they come back from a table, a file or a job's own code.
 */
export class NoisyValues {
  private readonly noises = new Map<number, number>();
  /** The largest noise among those that did not fit, as a share of the value. */
  private overflow = 0;

  /** Rows have been stored since the first of them was met. */
  mayBeStored = false;

  get isEmpty(): boolean {
    return this.noises.size === 0;
  }

  /** Notes the numbers of a result that are not quite those of another that Spark could give. */
  remember(result: Likeness, other: Likeness): void {
    for (const [i, value] of result.numbers.entries()) {
      const noise = Math.abs(value - (other.numbers[i] ?? value));
      if (noise <= (this.noises.get(value) ?? 0)) continue;
      if (this.noises.size < MAX_VALUES) this.noises.set(value, noise);
      else this.overflow = Math.max(this.overflow, noise / Math.abs(value));
    }
  }

  includes(value: Value, type: DataType): boolean {
    return likenessOf(value, type).numbers.some((number) => this.overflow > 0 || this.noises.has(number));
  }

  /** A value as it is read back, with each such double in it open again. */
  recall(value: Value, type: DataType): Value {
    const parts = value as readonly Value[];
    if (value === null) return null;
    if (type.kind === "array") return parts.map((part) => this.recall(part, type.element));
    if (type.kind === "struct") return type.fields.map((field, i) => this.recall(parts[i] ?? null, field.type));
    if (type.kind === "map")
      return (value as Value[][]).map(([key = null, entry = null]) => [key, this.recall(entry, type.value)]);
    if (type.kind !== "double") return value;
    return giveOrTake(value as number, this.noises.get(value as number) ?? this.overflow * Math.abs(value as number));
  }
}
