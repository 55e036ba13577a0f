import { SparkinError } from "../errors.js";
import * as types from "../types/data-types.js";
import { type DataType, typeText } from "../types/data-types.js";
import { absolute, pow10 } from "../types/decimal.js";
import type { Value } from "../types/values.js";
import { UTC, type Zone } from "../types/zone.js";
import { shortestFloat, valueText } from "./cell-text.js";

export type Plain =
  null | boolean | number | bigint | string | Uint8Array | Plain[] | Map<Plain, Plain> | { [name: string]: Plain };

/**
 * A value as plain JavaScript, with nothing lost. Decimals, dates, timestamps and intervals are their cells' text;
 * a timestamp is the wall clock in `zone`.
 */
export function toPlain(value: Value, type: DataType, zone: Zone = UTC): Plain {
  if (value === null) return null;
  switch (type.kind) {
    case "array":
      return (value as Value[]).map((item) => toPlain(item, type.element, zone));
    case "map":
      return new Map(
        (value as [Value, Value][]).map(([key, item]) => [
          toPlain(key, type.key, zone),
          toPlain(item, type.value, zone),
        ]),
      );
    case "struct": {
      const names = type.fields.map((field) => field.name);
      const repeated = names.find((name, at) => names.indexOf(name) !== at);
      if (repeated !== undefined) {
        throw new SparkinError(`an object cannot hold two values named "${repeated}": give one another name with AS`);
      }
      const items = value as Value[];
      return Object.fromEntries(
        type.fields.map((field, at) => [field.name, toPlain(items[at] ?? null, field.type, zone)]),
      );
    }
    case "float":
      return shortestFloat(value as number);
    case "boolean":
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
    case "double":
    case "binary":
      return value as Plain;
    default:
      return valueText(value, type, zone);
  }
}

/** A JavaScript value as a Spark value. A whole number is an int or a bigint, and any other number a double. */
export function fromPlain(plain: unknown): { readonly type: DataType; readonly value: Value } {
  const type = typeOf(plain, []);
  return { type, value: convert(plain, type) };
}

const WHOLE_DECIMAL = types.decimal(38, 0);

function typeOf(plain: unknown, parents: readonly unknown[]): DataType {
  if (plain === null) return types.VOID;
  if (typeof plain === "string") return types.STRING;
  if (typeof plain === "boolean") return types.BOOLEAN;
  if (typeof plain === "number") {
    if (!Number.isSafeInteger(plain)) return types.DOUBLE;
    return plain === (plain | 0) ? types.INT : types.BIGINT;
  }
  if (typeof plain === "bigint") {
    if (absolute(plain) >= pow10(38)) throw new SparkinError(`${plain} has more than the 38 digits that Spark holds`);
    return BigInt.asIntN(64, plain) === plain ? types.BIGINT : WHOLE_DECIMAL;
  }
  if (plain instanceof Uint8Array) return types.BINARY;
  if (plain instanceof Date) {
    if (Number.isNaN(plain.getTime())) throw new SparkinError("an invalid Date cannot be a SQL value");
    return types.TIMESTAMP;
  }
  if (parents.includes(plain)) throw new SparkinError("an object that holds itself cannot be a SQL value");
  const inside = [...parents, plain];
  const commonOf = (items: Iterable<unknown>): DataType =>
    Array.from(items, (item) => typeOf(item, inside)).reduce(commonType, types.VOID);
  if (Array.isArray(plain)) return types.arrayOf(commonOf(plain));
  if (plain instanceof Map) {
    if (plain.has(null)) throw new SparkinError("a Map with a null key cannot be a SQL value");
    return types.mapOf(commonOf(plain.keys()), commonOf(plain.values()));
  }
  if (typeof plain === "object" && Object.getPrototypeOf(Object.getPrototypeOf(plain) ?? Object.prototype) === null) {
    return types.structOf(Object.entries(plain).map(([name, item]) => ({ name, type: typeOf(item, inside) })));
  }
  if (plain === undefined) throw new SparkinError("undefined cannot be a SQL value: use null for NULL");
  if (plain instanceof Promise) throw new SparkinError("a Promise cannot be a SQL value: await it first");
  throw new SparkinError(
    `a ${typeof plain === "object" ? plain.constructor?.name : typeof plain} cannot be a SQL value`,
  );
}

const WIDENING = ["int", "bigint", "decimal", "double"];

function commonType(a: DataType, b: DataType): DataType {
  if (a.kind === "void" || b.kind === "void") return a.kind === "void" ? b : a;
  if (a.kind === "array" && b.kind === "array") return types.arrayOf(commonType(a.element, b.element));
  if (a.kind === "map" && b.kind === "map") return types.mapOf(commonType(a.key, b.key), commonType(a.value, b.value));
  if (a.kind === "struct" && b.kind === "struct") {
    const fields = new Map(a.fields.map(({ name, type }) => [name, type]));
    for (const { name, type } of b.fields) fields.set(name, commonType(fields.get(name) ?? types.VOID, type));
    return types.structOf([...fields].map(([name, type]) => ({ name, type })));
  }
  if (a.kind === b.kind) return a;
  if (types.isNumeric(a) && types.isNumeric(b)) return WIDENING.indexOf(a.kind) > WIDENING.indexOf(b.kind) ? a : b;
  throw new SparkinError(`one array or Map cannot hold both ${typeText(a)} and ${typeText(b)} values`);
}

function convert(plain: unknown, type: DataType): Value {
  if (plain === null) return null;
  switch (type.kind) {
    case "int":
      return (plain as number) | 0;
    case "bigint":
    case "decimal":
      return BigInt(plain as number | bigint);
    case "double":
      if (typeof plain === "bigint" && BigInt(Number(plain)) !== plain) {
        throw new SparkinError(`${plain} would lose digits among doubles`);
      }
      return Number(plain);
    case "timestamp":
      return BigInt((plain as Date).getTime()) * 1000n;
    case "array":
      return (plain as unknown[]).map((item) => convert(item, type.element));
    case "map":
      return [...(plain as Map<unknown, unknown>)].map(([key, item]) => [
        convert(key, type.key),
        convert(item, type.value),
      ]);
    case "struct": {
      const items = new Map(Object.entries(plain as object));
      return type.fields.map((field) => convert(items.get(field.name) ?? null, field.type));
    }
    default:
      return plain as Value;
  }
}
