import { type DataType, holdsType } from "../../../types/data-types.js";

export const VARIANT: DataType = { kind: "other", name: "variant" };

export const isVariant = (type: DataType): boolean => type.kind === "other" && type.name === "variant";

export const holdsVariant = (type: DataType): boolean => holdsType(type, isVariant);

/** A value in a variant keeps its type. Its `text` gives it back exactly: see `atomOf` and `typedAtom`. */
export interface Atom {
  readonly kind:
    | "boolean"
    | "bigint"
    | "decimal"
    | "float"
    | "double"
    | "string"
    | "binary"
    | "date"
    | "timestamp"
    | "timestamp_ntz";
  readonly text: string;
}

export type Member = readonly [key: string, value: Variant];

export type Variant =
  | Atom
  | { readonly kind: "null" }
  | { readonly kind: "array"; readonly elements: readonly Variant[] }
  | { readonly kind: "object"; readonly members: readonly Member[] };

export const VARIANT_NULL: Variant = { kind: "null" };

/** Inside the engine, a variant is this string. Spark's text for it, which loses types, is made only for a result. */
export const pack = (variant: Variant): string => JSON.stringify(variant);

export const unpack = (packed: string): Variant => JSON.parse(packed) as Variant;

/** Spark sorts members by their keys' UTF-16 units. Undefined if a key is repeated. */
export function objectOf(members: readonly Member[]): Variant | undefined {
  if (new Set(members.map(([key]) => key)).size < members.length) return undefined;
  return { kind: "object", members: members.toSorted(([a], [b]) => (a < b ? -1 : 1)) };
}

export const memberOf = (variant: Variant, key: string): Variant | undefined =>
  variant.kind === "object" ? variant.members.find(([name]) => name === key)?.[1] : undefined;
