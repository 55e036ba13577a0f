import * as types from "../../../types/data-types.js";
import { type DataType, isIntegral, isNested, isNumeric, sameType, typeText } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";
import { decimalFor, isAtomic, isDatetime } from "./common-type.js";
import type { Context } from "./context.js";

/** What a function takes in one position: Spark's AbstractDataType. `T` is how its values reach JavaScript. */
export interface Parameter<T extends Value = Value> {
  readonly label: string;
  accepts(type: DataType): boolean;
  /** The type that Spark casts an argument to when its own is not accepted, if it does. */
  convert(type: DataType, context: Context): DataType | undefined;
  readonly sample?: T;
}

/** Whether ANSI mode may store a value of one type in a column of another. */
export function canStore(from: DataType, to: DataType): boolean {
  if (sameType(from, to) || from.kind === "void") return true;
  if (from.kind === "array" && to.kind === "array") return canStore(from.element, to.element);
  if (from.kind === "map" && to.kind === "map") return canStore(from.key, to.key) && canStore(from.value, to.value);
  if (from.kind === "struct" && to.kind === "struct") {
    const stores = ({ type }: types.Field, i: number): boolean => canStore(type, to.fields[i]?.type ?? types.VOID);
    return from.fields.length === to.fields.length && from.fields.every(stores);
  }
  if (to.kind === "string") return isAtomic(from) || from.kind === "calendarInterval";
  return (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
}

/** One type, which Spark casts other types to when it can. */
export function exactly<T extends Value>(target: DataType): Parameter<T> {
  const casts = (type: DataType, { ansi }: Context): boolean => {
    if (type.kind === "string" && !isNested(target)) {
      return ansi ? isAtomic(target) : isNumeric(target) || isDatetime(target) || target.kind === "binary";
    }
    if (type.kind === "array" && target.kind === "array" && !ansi) {
      return exactly(target.element).convert(type.element, { ansi } as Context) !== undefined;
    }
    if (!ansi && (isNested(type) || type.kind === "calendarInterval")) return sameType(type, target);
    return canStore(type, target);
  };
  return {
    label: typeText(target),
    accepts: (type) => sameType(type, target),
    convert: (type, context) => (casts(type, context) ? target : undefined),
  };
}

/** A family of types. A null becomes `usual`, and so does whatever `casts` says. */
function family<T extends Value>(
  label: string,
  accepts: (type: DataType) => boolean,
  usual: DataType | undefined,
  casts: (type: DataType, context: Context) => boolean = () => false,
): Parameter<T> {
  return {
    label,
    accepts,
    convert: (type, context) => (type.kind === "void" || casts(type, context) ? usual : undefined),
  };
}

/** Spark's TypeCollection: any of these as it is, or else a cast to the first that allows one. */
export function oneOf<const Members extends readonly Parameter[]>(
  ...members: Members
): Parameter<Members[number] extends Parameter<infer T> ? T : never> {
  return {
    label: members.map((member) => member.label).join(" or "),
    accepts: (type) => members.some((member) => member.accepts(type)),
    convert: (type, context) => members.map((member) => member.convert(type, context)).find(Boolean),
  };
}

/** For the functions on which Spark casts nothing but a null (ExpectsInputTypes). */
export const uncast = <T extends Value>(parameter: Parameter<T>): Parameter<T> => ({
  ...parameter,
  convert: (type, context) => (type.kind === "void" ? parameter.convert(type, context) : undefined),
});

const isText = (type: DataType): boolean => type.kind === "string";
const ofKind = (kind: DataType["kind"]) => (type: DataType) => type.kind === kind;

export const any: Parameter = family("any type", () => true, types.VOID);
export const boolean = exactly<boolean>(types.BOOLEAN);
export const tinyint = exactly<number>(types.TINYINT);
export const smallint = exactly<number>(types.SMALLINT);
export const int = exactly<number>(types.INT);
export const bigint = exactly<bigint>(types.BIGINT);
export const float = exactly<number>(types.FLOAT);
export const double = exactly<number>(types.DOUBLE);
export const string = exactly<string>(types.STRING);
export const binary = exactly<Uint8Array>(types.BINARY);
export const date = exactly<number>(types.DATE);
export const timestamp = exactly<bigint>(types.TIMESTAMP);
export const timestampNtz = exactly<bigint>(types.TIMESTAMP_NTZ);
export const calendarInterval = exactly<readonly [number, number, bigint]>(types.CALENDAR_INTERVAL);
export const integral = family<number | bigint>("a whole number", isIntegral, types.INT);
export const numeric = family<number | bigint>("a number", isNumeric, types.DOUBLE, isText);
export const decimal: Parameter<bigint> = {
  label: "decimal",
  accepts: ofKind("decimal"),
  convert: (type) => (isNumeric(type) || isText(type) || type.kind === "void" ? decimalFor(type) : undefined),
};
export const anyTimestamp = family<bigint>(
  "timestamp",
  (type) => type.kind === "timestamp" || type.kind === "timestamp_ntz",
  types.TIMESTAMP,
  (type) => isText(type) || type.kind === "date",
);
export const yearMonthInterval = family<number>("a year-month interval", ofKind("yearMonthInterval"), {
  kind: "yearMonthInterval",
  from: "year",
  to: "month",
});
export const dayTimeInterval = family<bigint>("a day-time interval", ofKind("dayTimeInterval"), {
  kind: "dayTimeInterval",
  from: "day",
  to: "second",
});
export const array = family<readonly Value[]>("an array", ofKind("array"), types.arrayOf(types.VOID));
export const map = family<readonly (readonly [Value, Value])[]>(
  "a map",
  ofKind("map"),
  types.mapOf(types.VOID, types.VOID),
);
