import { type DataType, type DecimalType, holdsType } from "../../types/data-types.js";
import { absolute, type Decimal, decimalText, parseDecimal, pow10 } from "../../types/decimal.js";
import type { Value } from "../../types/values.js";
import { type Comparer, matchValues } from "./match.js";
import type { Point } from "./point-index.js";

export interface Leeway {
  /** How far floats, doubles and decimals may differ. */
  readonly within?: Decimal | undefined;
  /** The order of the outermost arrays does not matter. */
  readonly anyOrder?: boolean;
}

/** `noise` is the share by which equal values may differ; `slack` absorbs the rounding of `1.1 - 1.0` in binary. */
const FLOATING = {
  double: { noise: 1e-12, slack: 4 * Number.EPSILON },
  float: { noise: 1e-6, slack: 2 ** -23 },
};

export function comparerFor(type: DataType, leeway: Leeway): Comparer {
  const inner = nonNullComparer(type, leeway);
  return {
    approximate: inner.approximate,
    shape: (value) => (value === null ? "null" : inner.shape(value)),
    place: (value, point) => value !== null && inner.place(value, point),
    equal: (a, b) => (a === null || b === null ? a === b : inner.equal(a, b)),
  };
}

function nonNullComparer(type: DataType, leeway: Leeway): Comparer {
  switch (type.kind) {
    case "float":
    case "double":
      return floatingComparer(type.kind, toNumber(leeway.within));
    case "decimal":
      return leeway.within ? decimalComparer(type, leeway.within) : EXACT;
    case "binary":
      return byShape((value) => Buffer.from(value as Uint8Array).toString("hex"));
    case "calendarInterval":
      return byShape((value) => `(${value})`);
    case "struct":
      return tupleComparer(type.fields.map((field) => comparerFor(field.type, leeway)));
    case "array": {
      const element = comparerFor(type.element, { within: leeway.within });
      return leeway.anyOrder ? bagComparer(element, reachIn(type, leeway)) : listComparer(element);
    }
    case "map": {
      // A key names its entry, so a tolerance does not reach it.
      const entry = tupleComparer([comparerFor(type.key, {}), comparerFor(type.value, leeway)]);
      return bagComparer(entry, reachIn(type, leeway));
    }
    default:
      return EXACT;
  }
}

const toNumber = (number: Decimal | undefined): number =>
  number ? Number(decimalText(number.unscaled, number.scale)) : 0;

const byShape = (shape: (value: Value) => string): Comparer => ({
  approximate: false,
  shape,
  place: () => {},
  equal: (a, b) => shape(a) === shape(b),
});

const EXACT: Comparer = {
  // The length keeps text from passing for null, or for the commas between values.
  ...byShape((value) => (typeof value === "string" ? `${value.length}"${value}` : String(value))),
  equal: (a, b) => a === b,
};

type Reach = (value: number) => number;

/** Errs on the wide side: a reach only chooses which values are worth comparing. */
const reachOf =
  (noise: number, within: number): Reach =>
  (value) =>
    (within + noise * Math.abs(value)) * 1.0001 + Number.MIN_VALUE;

function reachIn(type: DataType, leeway: Leeway): Reach {
  const { noise } = FLOATING[holdsType(type, (part) => part.kind === "float") ? "float" : "double"];
  return reachOf(noise, toNumber(leeway.within));
}

function addAxis(point: Point, value: number, reach: Reach): void {
  point.at.push(value);
  point.reach.push(reach(value));
}

function floatingComparer(kind: "float" | "double", within: number): Comparer {
  const { noise, slack } = FLOATING[kind];
  const reach = reachOf(noise, within);
  return {
    approximate: true,
    shape: (value) => (Number.isFinite(value) ? "~" : String(value)),
    place: (value, point) => Number.isFinite(value) && addAxis(point, value as number, reach),
    equal(expected, actual) {
      const a = expected as number;
      const b = actual as number;
      if (!Number.isFinite(a) || !Number.isFinite(b)) return Object.is(a, b);
      const size = Math.max(Math.abs(a), Math.abs(b));
      return Math.abs(a - b) <= Math.max(noise * size, within + slack * size);
    },
  };
}

function decimalComparer(type: DecimalType, within: Decimal): Comparer {
  // An expected decimal that its type cannot hold is kept as text.
  const exact = (value: Value): Decimal =>
    (typeof value === "string" && parseDecimal(value)) || { unscaled: value as bigint, scale: type.scale };
  const reach = reachOf(4 * Number.EPSILON, toNumber(within));
  return {
    approximate: true,
    shape: () => "~",
    place: (value, point) => addAxis(point, Math.max(-1e300, Math.min(1e300, toNumber(exact(value)))), reach),
    equal(expected, actual) {
      const a = exact(expected);
      const b = exact(actual);
      const scale = Math.max(a.scale, b.scale, within.scale);
      const scaled = (number: Decimal): bigint => number.unscaled * pow10(scale - number.scale);
      return absolute(scaled(a) - scaled(b)) <= scaled(within);
    },
  };
}

const items = (value: Value): readonly Value[] => value as readonly Value[];

/** For a row, a struct or an entry of a map. */
export function tupleComparer(parts: readonly Comparer[]): Comparer {
  return {
    approximate: parts.some((part) => part.approximate),
    shape: (value) => `(${parts.map((part, at) => part.shape(items(value)[at] ?? null))})`,
    place(value, point) {
      for (let at = 0; at < parts.length; at++) parts[at]?.place(items(value)[at] ?? null, point);
    },
    equal: (a, b) => parts.every((part, at) => part.equal(items(a)[at] ?? null, items(b)[at] ?? null)),
  };
}

function listComparer(element: Comparer): Comparer {
  return {
    approximate: element.approximate,
    shape: (value) => `[${items(value).length}:${items(value).map(element.shape)}]`,
    place(value, point) {
      for (const item of items(value)) element.place(item, point);
    },
    equal: (a, b) =>
      items(a).length === items(b).length && items(a).every((item, at) => element.equal(item, items(b)[at] ?? null)),
  };
}

function bagComparer(element: Comparer, reach: Reach): Comparer {
  return {
    approximate: element.approximate,
    shape: (value) => `[${items(value).length}:${items(value).map(element.shape).sort()}]`,
    // If two bags of numbers can be paired within a distance, then so can their smallest, their next, and so on.
    place(value, point) {
      const all: Point = { at: [], reach: [] };
      for (const item of items(value)) element.place(item, all);
      for (const number of all.at.sort((a, b) => a - b)) addAxis(point, number, reach);
    },
    equal: (a, b) => items(a).length === items(b).length && !matchValues(items(a), items(b), element).includes(-1),
  };
}
