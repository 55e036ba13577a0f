import type { DataType } from "../../../types/data-types.js";
import { partTypes } from "../../../types/nullability.js";
import type { Nullability } from "../../engine.js";

/** Yes, no, or not known. */
export type Maybe = boolean | undefined;

export const some = (all: readonly Maybe[]): Maybe =>
  all.includes(true) ? true : all.includes(undefined) ? undefined : false;

export const not = (maybe: Maybe): Maybe => (maybe === undefined ? undefined : !maybe);

export const every = (all: readonly Maybe[]): Maybe => not(some(all.map(not)));

export const choose = (test: Maybe, yes: Maybe, no: Maybe): Maybe =>
  test === undefined ? (yes === no ? yes : undefined) : test ? yes : no;

export const nullableIf = (nullable: Maybe, ...parts: Nullability[]): Nullability => ({ nullable, parts });

export const NULLABLE = nullableIf(true);
export const NOT_NULL = nullableIf(false);
export const UNKNOWN = nullableIf(undefined);

export const anyNullable = (all: readonly Nullability[]): Maybe => some(all.map(({ nullable }) => nullable));

export const withNullable = (value: Nullability, nullable: Maybe): Nullability =>
  withMetadata({ nullable, parts: value.parts }, value.metadata);

export const withMetadata = ({ nullable, parts }: Nullability, metadata: string | undefined): Nullability =>
  metadata === undefined || metadata === "{}" ? { nullable, parts } : { nullable, parts, metadata };

export const partOf = ({ parts }: Nullability, index = 0): Nullability => parts[index] ?? UNKNOWN;

/**
 * With just the parts that the type has. Those that are missing get `rest`, but a map's key is never null.
 * Only a struct's fields keep their metadata.
 */
export function fitted({ nullable, parts }: Nullability, type: DataType, rest = UNKNOWN): Nullability {
  const all = partTypes(type).map((part, i) =>
    withMetadata(fitted(parts[i] ?? rest, part, rest), type.kind === "struct" ? parts[i]?.metadata : undefined),
  );
  return {
    nullable,
    parts: all.map((part, i) => (type.kind === "map" && i === 0 ? withNullable(part, false) : part)),
  };
}

/** Spark's `asNullable`, which is also what a type that is written out means. */
export const nullableThroughout = (type: DataType, nullable: Maybe): Nullability =>
  fitted(nullableIf(nullable), type, NULLABLE);

/** That of a value which may be any of these. An untyped null has no parts, and so no say in them. */
export function merged(all: readonly Nullability[]): Nullability {
  const width = all.reduce((most, { parts }) => Math.max(most, parts.length), 0);
  const parts = Array.from({ length: width }, (_, i) => merged(all.flatMap((each) => each.parts[i] ?? [])));
  const metadata = all.every((each) => each.metadata === all[0]?.metadata) ? all[0]?.metadata : undefined;
  return withMetadata({ nullable: anyNullable(all), parts }, metadata);
}

/** All that holds whichever of the two Spark has. */
export const agreed = (a: Nullability, b: Nullability): Nullability => ({
  ...withNullable(a, choose(undefined, a.nullable, b.nullable)),
  parts: a.parts.map((part, i) => agreed(part, partOf(b, i))),
});

/** With the metadata of `source`, that of its fields too. */
export const labelledAs = (value: Nullability, source: Nullability = UNKNOWN): Nullability => ({
  ...withMetadata(value, source.metadata),
  parts: value.parts.map((part, i) => labelledAs(part, source.parts[i])),
});
