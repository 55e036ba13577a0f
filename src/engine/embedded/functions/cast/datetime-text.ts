import { daysFromCivil, daysInMonth, MICROS_PER_DAY } from "../../../../types/calendar.js";
import { findZone, type Zone } from "../../../../types/zone.js";
import { refuse } from "../../expressions/failures.js";
import { javaTrim, trimBlanks } from "./number-text.js";

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;
const TIMESTAMP = /^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.*))?)?)?$/s;
/** A zone may follow only the seconds. */
const TIME = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?!\d)(?:\.(\d*))?(.*))?)?$/s;

const fitsLong = (micros: bigint): bigint | undefined => (BigInt.asIntN(64, micros) === micros ? micros : undefined);

function daysOf([, yearText, monthText = "1", dayText = "1"]: RegExpExecArray): number | undefined {
  const [year, month, day] = [Number(yearText), Number(monthText), Number(dayText)];
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined;
  return daysFromCivil(year, month, day);
}

/** The days since 1970 in a string that is cast to a date. */
export function parseDateText(text: string): number | undefined {
  const match = DATE.exec(trimBlanks(text));
  const days = match ? daysOf(match) : undefined;
  return days !== undefined && (days | 0) === days ? days : undefined;
}

interface Reading {
  readonly local: bigint;
  readonly zone: Zone | undefined;
}

function readTime(text: string): Reading | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [hour, minute, second] = [Number(match[1]), Number(match[2] ?? 0), Number(match[3] ?? 0)];
  const zone = match[5] ? findZone(javaTrim(match[5])) : undefined;
  if (match[5] && !zone && /SystemV/.test(match[5])) refuse("a SystemV time zone");
  if (hour > 23 || minute > 59 || second > 59 || (match[5] && !zone)) return undefined;
  const micro = Number((match[4] ?? "").slice(0, 6).padEnd(6, "0"));
  return { local: BigInt(((hour * 60 + minute) * 60 + second) * 1e6 + micro), zone };
}

/** The wall clock in a timestamp's text, and the zone if it names one. */
export function readTimestampText(text: string): Reading | undefined {
  const match = TIMESTAMP.exec(trimBlanks(text));
  if (!match) return undefined;
  const [days, time] = [daysOf(match), readTime(match[4] ?? "0")];
  if (days === undefined || !time) return undefined;
  return { local: BigInt(days) * MICROS_PER_DAY + time.local, zone: time.zone };
}

/** The instant in a string that is cast to a timestamp. */
export function parseTimestampText(text: string, zone: Zone): bigint | undefined {
  const reading = readTimestampText(text);
  if (reading) return fitsLong((reading.zone ?? zone).toInstant(reading.local));
  const time = text.startsWith("T") ? trimBlanks(text).slice(1) : text.includes(":") ? trimBlanks(text) : "";
  return readTime(time) && refuse("a timestamp that has a time but no date, and so depends on today's");
}

/** The wall clock in a string that is cast to a timestamp_ntz. Any zone in it is ignored. */
export function parseTimestampNtzText(text: string): bigint | undefined {
  const reading = readTimestampText(text);
  return reading && fitsLong(reading.local);
}

/** Words such as `today` are dates only in a constant, and then only where Spark's optimizer gets to see them. */
export function refuseSpecialDate(text: string): void {
  if (/^(epoch|now|today|tomorrow|yesterday)(?![a-z])/i.test(javaTrim(text))) refuse(`the special date '${text}'`);
}
