import { type DataType, type DecimalType, isIntegral, isNested, sameType, VOID } from "../../../types/data-types.js";
import { partTypes } from "../../../types/nullability.js";
import type { Nullability } from "../../engine.js";
import { decimalFor, mayGiveNull, NUMBERS_BY_WIDTH } from "../expressions/common-type.js";
import { type Maybe, some } from "./nullable.js";

const WIDENINGS = new Set([
  ...["date timestamp", "date timestamp_ntz", "timestamp timestamp_ntz", "timestamp_ntz timestamp"],
  ...["timestamp bigint", "bigint timestamp"],
  ...["dayTimeInterval dayTimeInterval", "yearMonthInterval yearMonthInterval"],
]);

/** Spark's UpCastRule. */
function canUpCast(from: DataType, to: DataType): boolean {
  if (from.kind === "void" || sameType(from, to) || WIDENINGS.has(`${from.kind} ${to.kind}`)) return true;
  if (isNested(from))
    return from.kind === to.kind && partTypes(from).every((part, i) => canUpCast(part, partTypes(to)[i] ?? VOID));
  if (to.kind === "string") return from.kind !== "other";
  if (to.kind === "decimal") return (isIntegral(from) || from.kind === "decimal") && holdsAll(to, decimalFor(from));
  if (from.kind === "decimal") return isIntegral(to) && holdsAll(decimalFor(to), from);
  return (
    NUMBERS_BY_WIDTH.includes(from.kind) && NUMBERS_BY_WIDTH.indexOf(from.kind) < NUMBERS_BY_WIDTH.indexOf(to.kind)
  );
}

const holdsAll = (wide: DecimalType, narrow: DecimalType): boolean =>
  wide.scale >= narrow.scale && wide.precision - wide.scale >= narrow.precision - narrow.scale;

interface Operand extends Nullability {
  readonly type: DataType;
}

/** Spark's answer is the same in ANSI mode, where the cast would fail and not give null. */
export const castMayBeNull = ({ nullable, type }: Operand, to: DataType): Maybe =>
  some([nullable, type.kind === "other" ? !sameType(type, to) : mayGiveNull(type, to)]);

export function tryCastMayBeNull({ nullable, type }: Operand, to: DataType): Maybe {
  if (type.kind === "string" && to.kind === "binary") return nullable;
  return some([nullable, (type.kind === "decimal" && isIntegral(to)) || !canUpCast(type, to)]);
}

/** After a cast that Spark adds by itself, which keeps what it knows of the parts. */
export function widened(value: Nullability, from: DataType, to: DataType): Nullability {
  const [sources, targets] = [partTypes(from), partTypes(to)];
  return {
    nullable: castMayBeNull({ ...value, type: from }, to),
    parts:
      from.kind === to.kind ? value.parts.map((part, i) => widened(part, sources[i] ?? VOID, targets[i] ?? VOID)) : [],
  };
}
