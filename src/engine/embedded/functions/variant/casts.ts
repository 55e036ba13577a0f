import { type DataType, holdsType, isNested, isNumeric, sameType, typeText } from "../../../../types/data-types.js";
import type { Row, Value } from "../../../../types/values.js";
import { isDatetime } from "../../expressions/common-type.js";
import type { Context } from "../../expressions/context.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { strict, valuesAre } from "../../expressions/operations.js";
import {
  isVariant,
  type Member,
  memberOf,
  objectOf,
  pack,
  unpack,
  VARIANT,
  VARIANT_NULL,
  type Variant,
} from "../../expressions/variant.js";
import { canCast } from "../cast/allowed.js";
import { cast } from "../cast/cast.js";
import { converter } from "../cast/converter.js";
import { atomOf, typedAtom } from "./atoms.js";
import { variantJson } from "./json.js";

const isAtom = (type: DataType): boolean =>
  isNumeric(type) || isDatetime(type) || ["boolean", "string", "binary"].includes(type.kind);

/** Spark's VariantGet.checkDataType. Only `to_variant_object` makes objects of maps and structs. */
export function checkVariantCast(from: DataType, to: DataType, withObjects = true): void {
  const names = `${typeText(from)} to ${typeText(to)}`;
  const fits = (type: DataType): boolean => {
    if (type.kind === "other") return isVariant(type) || refuse(`the cast of ${names}`);
    if (!isNested(type)) return isAtom(type);
    return type.kind === "array" || (withObjects && (type.kind !== "map" || type.key.kind === "string"));
  };
  if ([from, to].some((side) => holdsType(side, (type) => !fits(type))))
    raise("DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION", `There is no cast of ${names}.`);
}

function variantOf(value: Value, type: DataType): Variant {
  if (value === null) return VARIANT_NULL;
  const parts = value as Row;
  const object = (members: Member[]): Variant => objectOf(members) ?? refuse("a variant with a repeated key");
  switch (type.kind) {
    case "other":
      return unpack(value as string);
    case "array":
      return { kind: "array", elements: parts.map((element) => variantOf(element, type.element)) };
    case "map":
      return object((parts as Row[]).map(([key, item]) => [key as string, variantOf(item ?? null, type.value)]));
    case "struct":
      return object(type.fields.map((field, i) => [field.name, variantOf(parts[i] ?? null, field.type)]));
    default:
      return atomOf(value, type);
  }
}

export function toVariant(expr: Expr, withObjects: boolean): Expr {
  checkVariantCast(expr.type, VARIANT, withObjects);
  return strict(VARIANT, [expr], (value) => pack(variantOf(value, expr.type)));
}

/** Undefined where Spark finds the cast invalid. */
function convert(variant: Variant, to: DataType, context: Context, lenient: boolean): Value | undefined {
  const inner = (part: Variant, type: DataType): Value => fromVariant(part, type, context, lenient);
  if (isVariant(to)) return pack(variant);
  if (variant.kind === "null") return null;
  if (variant.kind !== "array" && variant.kind !== "object") {
    const { value, type } = typedAtom(variant);
    return canCast(type, to, "ansi") ? (converter(type, to, context, "try")(value) ?? undefined) : undefined;
  }
  if (to.kind === "string") return variantJson(variant, context.zone);
  if (variant.kind === "array")
    return to.kind === "array" ? variant.elements.map((element) => inner(element, to.element)) : undefined;
  if (to.kind === "map") return variant.members.map(([key, value]) => [key, inner(value, to.value)]);
  if (to.kind !== "struct") return undefined;
  if (new Set(to.fields.map(({ name }) => name)).size < to.fields.length)
    refuse("the cast of a variant to a struct with a repeated field");
  return to.fields.map(({ name, type }) => {
    const member = memberOf(variant, name);
    return member ? inner(member, type) : null;
  });
}

/** It is strict outside ANSI mode too. A lenient one gives null for just the part that does not fit. */
export function fromVariant(variant: Variant, to: DataType, context: Context, lenient: boolean): Value {
  const value = convert(variant, to, context, lenient);
  if (value !== undefined || lenient) return value ?? null;
  const json = variantJson(variant, context.zone);
  return raise("INVALID_VARIANT_CAST", `The variant value ${json} cannot be cast to ${typeText(to)}.`);
}

/** A CAST or TRY_CAST, as written, from or to a type that holds a variant. No cast is ever implied for one. */
export function variantCast(expr: Expr, to: DataType, context: Context, lenient: boolean): Expr {
  const from = expr.type;
  if (sameType(from, to)) return expr;
  if (isVariant(from)) {
    checkVariantCast(from, to);
    return strict(to, [valuesAre<string>(expr)], (packed) => fromVariant(unpack(packed), to, context, lenient));
  }
  if (from.kind === "void") return cast(expr, to, context);
  return isVariant(to) ? toVariant(expr, false) : refuse(`the cast of ${typeText(from)} to ${typeText(to)}`);
}
