import type { DataType } from "./data-types.js";
import type { Row, Table, Value } from "./values.js";

/** Whether a column may be null, and the same for an array's element, a map's key and value, or a struct's fields. */
export interface Nullability {
  /** Undefined where the engine does not know. */
  readonly nullable: boolean | undefined;
  readonly parts: readonly Nullability[];
  /** That of a column or a struct's field, as JSON. It travels with nullability, since no type holds either. */
  readonly metadata?: string | undefined;
}

/** Rows with a full schema. */
export interface DeclaredTable extends Table {
  readonly nullability: readonly Nullability[];
}

/** In the order of a nullability's parts. */
export function partTypes(type: DataType): readonly DataType[] {
  if (type.kind === "array") return [type.element];
  if (type.kind === "map") return [type.key, type.value];
  return type.kind === "struct" ? type.fields.map((field) => field.type) : [];
}

/** Whether there is a null, at any depth, where the declaration allows none. */
export function hasForbiddenNull(value: Value, type: DataType, { nullable, parts }: Nullability): boolean {
  if (value === null) return nullable === false;
  const types = partTypes(type);
  const inTuple = (tuple: Value): boolean =>
    types.some((part, i) => parts[i] !== undefined && hasForbiddenNull((tuple as Row)[i] ?? null, part, parts[i]));
  if (type.kind === "array") return (value as Row).some((element) => inTuple([element]));
  return type.kind === "map" ? (value as Row).some(inTuple) : inTuple(value);
}

/** Whether the parts of `actual` may be null only where those of `declared` may; with `exactly`, just where they may. */
export const fitsNullability = (actual: Nullability, declared: Nullability, exactly: boolean): boolean =>
  actual.parts.every((part, i) => {
    const other = declared.parts[i] ?? part;
    return (part.nullable === other.nullable || (!exactly && !part.nullable)) && fitsNullability(part, other, exactly);
  });
