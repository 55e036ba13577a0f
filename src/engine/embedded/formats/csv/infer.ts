import * as types from "../../../../types/data-types.js";
import { type DataType, STRING, TIMESTAMP, VOID } from "../../../../types/data-types.js";
import { ISO_DATE } from "../datetimes.js";
import { mergePlain } from "../inferred-types.js";
import { javaDecimal, javaFloating, javaWhole, precisionOf } from "../java-numbers.js";
import { javaBoolean } from "./read.js";
import type { CsvSettings } from "./settings.js";
import type { CsvRecord } from "./split.js";

/** Spark tries types in this order, starting from the one that the column has so far. */
const LADDER = ["int", "bigint", "decimal", "double", "date", "timestamp", "boolean"];
const DATES_THAT_ARE_TIMESTAMPS = /^yyyy(-MM?(-dd?)?)?$/;

function typeOf(text: string, from: number, { specials, preferDate, datetimes }: CsvSettings): DataType {
  if (from <= 0 && javaWhole(text, "int") !== undefined) return types.INT;
  if (from <= 1 && javaWhole(text, "bigint") !== undefined) return types.BIGINT;
  const exact = from <= 2 ? javaDecimal(text) : undefined;
  if (exact?.scale === 0 && precisionOf(exact) <= 38) return types.decimal(precisionOf(exact), 0);
  if (from <= 3 && (specials.has(text) || javaFloating(text, false) !== undefined)) return types.DOUBLE;
  if (from <= 4 && preferDate && datetimes.matchDate(text) !== undefined) return types.DATE;
  if (from <= 5 && datetimes.looksLikeTimestamp(text)) return TIMESTAMP;
  return javaBoolean(text) === undefined ? STRING : types.BOOLEAN;
}

export function mergeCsvTypes(a: DataType, b: DataType, { datetimes }: CsvSettings): DataType | undefined {
  if (a.kind === "string" || b.kind === "string") return STRING;
  const pair = `${a.kind} ${b.kind}`;
  if (pair !== "date timestamp" && pair !== "timestamp date") return mergePlain(a, b);
  const lenient = datetimes.timestampFormat === undefined;
  return lenient && DATES_THAT_ARE_TIMESTAMPS.test(datetimes.dateFormat ?? ISO_DATE) ? TIMESTAMP : STRING;
}

/** The type of one column of these records; void if it has no value. It can depend on their order. */
export function inferColumn(records: Iterable<CsvRecord>, position: number, settings: CsvSettings): DataType {
  let type = VOID;
  for (const { fields } of records) {
    const text = fields[position];
    if (!text || text === settings.nullValue) continue;
    type = mergeCsvTypes(type, typeOf(text, LADDER.indexOf(type.kind), settings), settings) ?? STRING;
    if (type.kind === "string") break;
  }
  return type;
}

/** Names from the first record. In a header, blank and repeated names get their position. */
export function columnNames(first: readonly string[], { header, nullValue }: CsvSettings): string[] {
  const counts = new Map<string, number>();
  for (const name of first) counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
  return first.map((name, i) => {
    if (!header || name === "" || name === nullValue) return `_c${i}`;
    return counts.get(name.toLowerCase()) === 1 ? name : `${name}${i}`;
  });
}
