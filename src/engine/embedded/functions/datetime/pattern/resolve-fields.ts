import { civilFromDays, daysFromCivil, MICROS_PER_SECOND } from "../../../../../types/calendar.js";
import { findZone, type Zone } from "../../../../../types/zone.js";
import { refuse } from "../../../expressions/failures.js";
import { isValidDate, midnightOf } from "../calendar-math.js";
import { offsetText } from "./offsets.js";

/** What a parser has read, by pattern letter. `a` is 1 for PM, `G` is 1 for AD, `S` is in nanoseconds, `X` in seconds. */
export type Fields = Partial<
  Record<"G" | "y" | "M" | "d" | "D" | "a" | "H" | "k" | "K" | "h" | "m" | "s" | "S" | "X", number>
> & {
  zone?: Zone;
};

export interface ParsedTime {
  /** The wall clock, in microseconds. */
  readonly local: bigint;
  /** The zone or offset in the text, if it has one. */
  readonly zone: Zone | undefined;
}

const within = (value: number | undefined, least: number, most: number): boolean =>
  value === undefined || (value >= least && value <= most);
const agrees = (value: number | undefined, actual: number): boolean => value === undefined || value === actual;

function resolveDate({ G, y, M, d, D }: Fields, withEra: boolean): number | undefined {
  if (withEra && (G === undefined || y === undefined)) refuse("an era without its year, or a year without its era");
  if (withEra && !within(y, 1, Infinity)) return undefined;
  const year = G === 0 ? 1 - (y ?? 0) : (y ?? 1970);
  if (!isValidDate(year, M ?? 1, d ?? 1)) return undefined;
  if (D === undefined) return daysFromCivil(year, M ?? 1, d ?? 1);
  if (!within(D, 1, 366)) return undefined;
  const days = daysFromCivil(year, 1, 1) + D - 1;
  const date = civilFromDays(days);
  return date.year === year && agrees(M, date.month) && agrees(d, date.day) ? days : undefined;
}

function resolveHour({ a, H, k, K, h, m, s, S }: Fields): number | undefined {
  if (!within(H, 0, 23) || !within(k, 1, 24) || !within(K, 0, 11) || !within(h, 1, 12)) return undefined;
  const ofDay = k === undefined ? H : k % 24;
  const ofHalf = h === undefined ? K : h % 12;
  if (ofDay === undefined) return agrees(K, ofHalf ?? 0) ? (ofHalf ?? 0) + 12 * (a ?? 0) : undefined;
  if (agrees(H, ofDay) && agrees(K, ofDay % 12) && agrees(ofHalf, ofDay % 12) && agrees(a, Number(ofDay > 11))) {
    return ofDay;
  }
  // Java compares the hours only once it can make a time of day.
  const skipsUnit = (m === undefined && s !== undefined) || (s === undefined && S !== undefined);
  return skipsUnit ? refuse("hours that contradict each other") : undefined;
}

/** The time that the fields describe, with 1970-01-01 00:00 for what they omit; undefined if there is no such time. */
export function resolveFields(fields: Fields, withEra: boolean): ParsedTime | undefined {
  const { m = 0, s = 0, S = 0, X } = fields;
  const days = resolveDate(fields, withEra);
  const hour = resolveHour(fields);
  if (days === undefined || hour === undefined || !within(m, 0, 59) || !within(s, 0, 59)) return undefined;
  const local = midnightOf(days) + BigInt(hour * 3600 + m * 60 + s) * MICROS_PER_SECOND + BigInt(Math.floor(S / 1000));
  if (X === undefined) return { local, zone: fields.zone };
  if (fields.zone) refuse("a time with both a zone and an offset");
  const zone = findZone(offsetText(X, { zero: "Z", colon: ":", optionalMinutes: false, seconds: true }));
  return zone && { local, zone };
}
