import fc from "fast-check";
import { cellText } from "../../src/table/cell.js";
import { headingText } from "../../src/table/heading.js";
import { escapeCell, parsePipeTable, type WrittenTable } from "../../src/table/written.js";
import { daysFromCivil, MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE } from "../../src/types/calendar.js";
import { arrayOf, type DataType, decimal, mapOf, structOf, typeText } from "../../src/types/data-types.js";
import { pow10 } from "../../src/types/decimal.js";
import { parseDataType } from "../../src/types/parse-type.js";
import type { Table, Value } from "../../src/types/values.js";
import { findZone, UTC, type Zone } from "../../src/types/zone.js";

/** Options for `fc.assert` that make every run the same. */
export const seeded = (numRuns: number) => ({ seed: 1859, numRuns });

const named = (names: string) => fc.constantFrom(...names.split(", ").map(parseDataType));

export const zones: fc.Arbitrary<Zone> = fc
  .constantFrom("UTC", "America/New_York", "Australia/Lord_Howe", "Asia/Kolkata", "-03:30")
  .map((id) => findZone(id) ?? UTC);

const decimalTypes = fc
  .integer({ min: 1, max: 38 })
  .chain((precision) => fc.integer({ min: 0, max: precision }).map((scale) => decimal(precision, scale)));

const keyTypes = named("string, int, bigint, boolean, date, timestamp, binary, decimal(5,2)");

export const scalarTypes: fc.Arbitrary<DataType> = fc.oneof(
  {
    weight: 5,
    arbitrary: named(
      "string, boolean, tinyint, smallint, int, bigint, float, double, binary, date, timestamp, timestamp_ntz",
    ),
  },
  { weight: 1, arbitrary: decimalTypes },
);

export const intervalTypes: fc.Arbitrary<DataType> = named(
  "interval, interval year, interval year to month, interval month, interval day, interval day to hour, " +
    "interval day to second, interval hour to minute, interval minute to second, interval second",
);

const names = fc.constantFrom("a", "b", "Total", "unit price", "x.y", "a:b", "größe", "back`tick", "order", "p|q");

/** Types nested up to `depth` deep, with `leaves` at the bottom. */
export function dataTypes(
  leaves = fc.oneof(scalarTypes, scalarTypes, intervalTypes),
  depth = 2,
): fc.Arbitrary<DataType> {
  if (depth === 0) return leaves;
  const inner = dataTypes(leaves, depth - 1);
  return fc.oneof(
    { weight: 4, arbitrary: leaves },
    { weight: 1, arbitrary: inner.map(arrayOf) },
    { weight: 1, arbitrary: fc.tuple(keyTypes, inner).map(([key, value]) => mapOf(key, value)) },
    { weight: 1, arbitrary: fieldsOf(inner, 3).map(structOf) },
  );
}

const fieldsOf = (types: fc.Arbitrary<DataType>, maxLength: number) =>
  fc.uniqueArray(fc.record({ name: names, type: types }), { minLength: 1, maxLength, selector: ({ name }) => name });

const AWKWARD = [...`"'\\|\n\t ,:[{n0\u00a0é日`, "null", "NULL", "${x}", "--", "🙂", "\\n", "\\u0041"];

export const texts: fc.Arbitrary<string> = fc.oneof(
  fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 5 }),
  fc.string({ unit: "binary", maxLength: 5 }),
  fc.string(),
);

const FIRST_DAY = daysFromCivil(1, 1, 1);
const LAST_DAY = daysFromCivil(9999, 12, 31);

// A day short at each end, so that the wall clock is in range in every zone.
const micros = fc.oneof(
  fc.bigInt(BigInt(FIRST_DAY + 1) * MICROS_PER_DAY, BigInt(LAST_DAY) * MICROS_PER_DAY),
  // The hours around New York's change from summer time in 2024.
  fc.bigInt(0n, 4n * MICROS_PER_HOUR).map((micro) => 1_730_606_400_000_000n + micro),
);

const signed = (bits: number) => fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 });
const UNIT_MICROS = { day: MICROS_PER_DAY, hour: MICROS_PER_HOUR, minute: MICROS_PER_MINUTE, second: 1n };

/** Values of a type, null among them. */
export const valuesOf = (type: DataType): fc.Arbitrary<Value> => fc.option(nonNullValuesOf(type), { freq: 8 });

export function nonNullValuesOf(type: DataType): fc.Arbitrary<Value> {
  switch (type.kind) {
    case "boolean":
      return fc.boolean();
    case "tinyint":
      return signed(8);
    case "smallint":
      return signed(16);
    case "int":
      return signed(32);
    case "bigint":
      return fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
    case "float":
      return fc.float();
    case "double":
      return fc.double();
    case "decimal":
      return fc.bigInt(1n - pow10(type.precision), pow10(type.precision) - 1n);
    case "string":
      return texts;
    case "binary":
      return fc.uint8Array({ maxLength: 4 });
    case "date":
      return fc.integer({ min: FIRST_DAY, max: LAST_DAY });
    case "timestamp":
    case "timestamp_ntz":
      return micros;
    case "yearMonthInterval":
      return signed(24).map((count) => count * (type.to === "year" ? 12 : 1));
    case "dayTimeInterval":
      return fc.bigInt(-(10n ** 15n), 10n ** 15n).map((amount) => amount - (amount % UNIT_MICROS[type.to]));
    case "calendarInterval":
      return fc.tuple(signed(16), signed(16), fc.bigInt(-(10n ** 13n), 10n ** 13n));
    case "array":
      return fc.array(valuesOf(type.element), { maxLength: 3 });
    case "map":
      return fc.uniqueArray(fc.tuple(nonNullValuesOf(type.key), valuesOf(type.value)), {
        maxLength: 3,
        selector: ([key]) => String(key),
      });
    case "struct":
      return fc.tuple(...type.fields.map((field) => valuesOf(field.type)));
    default:
      return fc.constant(null);
  }
}

export const tables = (types = dataTypes(), minRows = 0): fc.Arbitrary<Table> =>
  fieldsOf(types, 4).chain((columns) =>
    fc
      .array(fc.tuple(...columns.map(({ type }) => valuesOf(type))), { minLength: minRows, maxLength: 6 })
      .map((rows) => ({ columns, rows })),
  );

/** A table as it would stand in a feature, with typed headings. */
export function pipeText({ columns, rows }: Table, zone: Zone): string {
  const heading = columns.map(({ name, type }) => `${headingText(name)}: ${escapeCell(typeText(type))}`);
  const body = rows.map((row) => columns.map(({ type }, at) => cellText(row[at] ?? null, type, zone)));
  return [heading, ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export const written = (table: Table, zone: Zone): WrittenTable => parsePipeTable(pipeText(table, zone));
