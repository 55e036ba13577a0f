import {
  type DataType,
  holdsType,
  isIntegral,
  isNested,
  isNumeric,
  sameType,
  typeText,
  VOID,
} from "../../../../types/data-types.js";
import { isAnsiInterval, isDatetime, mayGiveNull } from "../../expressions/common-type.js";
import { raise, refuse } from "../../expressions/failures.js";
import { isVariant } from "../../expressions/variant.js";

export type CastMode = "ansi" | "legacy" | "try";

const isExact = (type: DataType): boolean => isIntegral(type) || type.kind === "decimal";
const isCountable = (type: DataType): boolean => isNumeric(type) || type.kind === "boolean";

function canCastNested(from: DataType, to: DataType, mode: CastMode): boolean {
  const inner = (a: DataType, b: DataType): boolean => canCast(a, b, mode === "try" ? "legacy" : mode);
  if (from.kind === "array" && to.kind === "array") return inner(from.element, to.element);
  if (from.kind === "map" && to.kind === "map") {
    return (
      inner(from.key, to.key) && inner(from.value, to.value) && (mode === "ansi" || !mayGiveNull(from.key, to.key))
    );
  }
  if (from.kind !== "struct" || to.kind !== "struct" || from.fields.length !== to.fields.length) return false;
  return from.fields.every((field, i) => inner(field.type, to.fields[i]?.type ?? VOID));
}

export function canCast(from: DataType, to: DataType, mode: CastMode): boolean {
  if (from.kind === "void" || to.kind === "string" || sameType(from, to)) return true;
  if (isNested(from) || isNested(to)) return canCastNested(from, to, mode);
  if (from.kind === "string") return to.kind !== "void";
  if (isAnsiInterval(from)) return from.kind === to.kind || isExact(to);
  if (isAnsiInterval(to)) return isExact(from);
  if ((isCountable(from) && isCountable(to)) || (isDatetime(from) && isDatetime(to))) return true;
  const asNumber = mode === "legacy" ? isCountable : isNumeric;
  if (from.kind === "timestamp") return asNumber(to);
  if (to.kind === "timestamp") return asNumber(from);
  return mode === "legacy" && (from.kind === "date" ? isCountable(to) : isIntegral(from) && to.kind === "binary");
}

function suggestion(from: DataType, to: DataType, mode: CastMode): string {
  const dateAndNumber = (from.kind === "date" && isNumeric(to)) || (isNumeric(from) && to.kind === "date");
  if (mode !== "legacy" && dateAndNumber) return "WITH_FUNC";
  return mode === "ansi" && canCast(from, to, "legacy") ? "WITH_CONF" : "WITHOUT";
}

export function checkCast(from: DataType, to: DataType, mode: CastMode): void {
  if (from.kind === "void" && isVariant(to)) return;
  const names = `${typeText(from)} to ${typeText(to)}`;
  if ([from, to].some((type) => holdsType(type, ({ kind }) => kind === "other"))) refuse(`the cast of ${names}`);
  if (canCast(from, to, mode)) return;
  raise(`DATATYPE_MISMATCH.CAST_${suggestion(from, to, mode)}_SUGGESTION`, `There is no cast of ${names}.`);
}
