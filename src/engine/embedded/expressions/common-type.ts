import {
  arrayOf,
  BIGINT,
  type DataType,
  type DecimalType,
  DOUBLE,
  decimal,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  mapOf,
  STRING,
  sameType,
  structOf,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  VOID,
} from "../../../types/data-types.js";
import type { Context } from "./context.js";

type Merge = (a: DataType, b: DataType) => DataType | undefined;

export const NUMBERS_BY_WIDTH = ["tinyint", "smallint", "int", "bigint", "float", "double"];
const UNITS = ["year", "month", "day", "hour", "minute", "second"];
const DECIMALS: Readonly<Record<string, DecimalType>> = {
  tinyint: decimal(3, 0),
  smallint: decimal(5, 0),
  int: decimal(10, 0),
  bigint: decimal(20, 0),
  float: decimal(14, 7),
  double: decimal(30, 15),
};

export const isDatetime = ({ kind }: DataType): boolean =>
  kind === "date" || kind === "timestamp" || kind === "timestamp_ntz";
export const isAnsiInterval = ({ kind }: DataType): boolean =>
  kind === "yearMonthInterval" || kind === "dayTimeInterval";
export const isInterval = (type: DataType): boolean => isAnsiInterval(type) || type.kind === "calendarInterval";
/** Spark's AtomicType. */
export const isAtomic = (type: DataType): boolean =>
  !isNested(type) && type.kind !== "void" && type.kind !== "calendarInterval";

/** The decimal type that Spark takes a number to be. */
export const decimalFor = (type: DataType): DecimalType =>
  type.kind === "decimal" ? type : (DECIMALS[type.kind] ?? decimal(38, 18));

/** Holds both; past 38 digits it gives up the fraction first. */
export function widerDecimal(a: DecimalType, b: DecimalType): DecimalType {
  const whole = Math.max(a.precision - a.scale, b.precision - b.scale);
  const scale = Math.min(Math.max(a.scale, b.scale), 38 - whole);
  return decimal(whole + scale, scale);
}

/** Whether Spark reckons that the cast may turn a value into null. */
export function mayGiveNull(from: DataType, to: DataType): boolean {
  if (from.kind === "void" || sameType(from, to) || to.kind === "string") return false;
  if (from.kind === "string") return to.kind !== "binary";
  if (from.kind === "date") return to.kind !== "timestamp";
  if (to.kind === "date") return from.kind !== "timestamp";
  if (to.kind === "decimal") {
    if (from.kind === "boolean") return to.precision === to.scale;
    if (!isIntegral(from) && from.kind !== "decimal") return true;
    const { precision, scale } = decimalFor(from);
    return to.precision - to.scale < precision - scale + (to.scale < scale ? 1 : 0);
  }
  if (from.kind === "timestamp") return isIntegral(to) && to.kind !== "bigint";
  if (isFloating(from) && to.kind === "timestamp") return true;
  return (isFloating(from) || from.kind === "decimal") && isIntegral(to);
}

function mergeNested(a: DataType, b: DataType, merge: Merge): DataType | undefined {
  if (a.kind === "array" && b.kind === "array") {
    const element = merge(a.element, b.element);
    return element && arrayOf(element);
  }
  if (a.kind === "map" && b.kind === "map") {
    const [key, value] = [merge(a.key, b.key), merge(a.value, b.value)];
    if (key && (mayGiveNull(a.key, key) || mayGiveNull(b.key, key))) return undefined;
    return key && value && mapOf(key, value);
  }
  if (a.kind !== "struct" || b.kind !== "struct" || a.fields.length !== b.fields.length) return undefined;
  const fields = a.fields.flatMap(({ name, type }, i) => {
    const other = b.fields[i];
    const merged = other?.name.toLowerCase() === name.toLowerCase() ? merge(type, other.type) : undefined;
    return merged ? [{ name, type: merged }] : [];
  });
  return fields.length === a.fields.length ? structOf(fields) : undefined;
}

function spanUnits<T extends { from: string; to: string }>(a: T, b: T): T {
  const from = UNITS.indexOf(a.from) < UNITS.indexOf(b.from) ? a.from : b.from;
  return { ...a, from, to: UNITS.indexOf(a.to) > UNITS.indexOf(b.to) ? a.to : b.to };
}

/** Spark's tightest common type: one of the two, roughly, with no promotion to or from text. */
export function tightestType(a: DataType, b: DataType, context: Context): DataType | undefined {
  if (sameType(a, b) || b.kind === "void") return a;
  if (a.kind === "void") return b;
  if (a.kind === "decimal" || b.kind === "decimal") {
    const [exact, other] = a.kind === "decimal" ? [a, b] : [decimalFor(b), a];
    if (a.kind === "decimal" && b.kind === "decimal") return undefined;
    return isIntegral(other) && exact.precision - exact.scale >= decimalFor(other).precision ? exact : undefined;
  }
  if (isNumeric(a) && isNumeric(b)) {
    const wider = NUMBERS_BY_WIDTH.indexOf(a.kind) > NUMBERS_BY_WIDTH.indexOf(b.kind) ? a : b;
    return wider.kind === "float" && context.ansi ? DOUBLE : wider;
  }
  if (isDatetime(a) && isDatetime(b))
    return a.kind === "timestamp" || b.kind === "timestamp" ? TIMESTAMP : TIMESTAMP_NTZ;
  if (a.kind === "dayTimeInterval" && b.kind === "dayTimeInterval") return spanUnits(a, b);
  if (a.kind === "yearMonthInterval" && b.kind === "yearMonthInterval") return spanUnits(a, b);
  return mergeNested(a, b, (x, y) => tightestType(x, y, context));
}

function withDecimal(a: DataType, b: DataType): DataType | undefined {
  if ((a.kind !== "decimal" && b.kind !== "decimal") || !isNumeric(a) || !isNumeric(b)) return undefined;
  return isFloating(a) || isFloating(b) ? DOUBLE : widerDecimal(decimalFor(a), decimalFor(b));
}

/** The type in which text meets a value of another type. */
function withText(a: DataType, b: DataType, context: Context): DataType | undefined {
  if ((a.kind === "string") === (b.kind === "string")) return undefined;
  const other = a.kind === "string" ? b : a;
  if (!isAtomic(other)) return undefined;
  if (!context.ansi) return other.kind === "binary" || other.kind === "boolean" ? undefined : STRING;
  if (isNumeric(other)) return isIntegral(other) ? BIGINT : DOUBLE;
  return isAnsiInterval(other) ? undefined : other;
}

function widerOfTwo(a: DataType, b: DataType, context: Context, promoteText: boolean): DataType | undefined {
  return (
    tightestType(a, b, context) ??
    withDecimal(a, b) ??
    (promoteText ? withText(a, b, context) : undefined) ??
    mergeNested(a, b, (x, y) => widerOfTwo(x, y, context, promoteText))
  );
}

const holdsText = (type: DataType): boolean =>
  type.kind === "array" ? holdsText(type.element) : type.kind === "string";

/** The type that CASE, COALESCE, UNION and the like give to values of these types, if there is one. */
export function widerType(types: readonly DataType[], context: Context, promoteText = true): DataType | undefined {
  const textFirst = promoteText && !context.ansi;
  const ordered = textFirst ? [...types.filter(holdsText), ...types.filter((type) => !holdsText(type))] : types;
  return ordered.reduce<DataType | undefined>((a, b) => a && widerOfTwo(a, b, context, promoteText), VOID);
}
