import { splitMicros, type WallClock } from "../../../../../types/calendar.js";
import type { Zone } from "../../../../../types/zone.js";
import { refuse } from "../../../expressions/failures.js";
import { dayOfYear, quarterOf, weekdayOf } from "../calendar-math.js";
import { DAY_NAMES, MONTH_NAMES, shortName } from "../names.js";
import { gmtText, offsetStyle, offsetText } from "./offsets.js";
import { hasEra, type Letters, type Piece, readPattern, refusePiece } from "./pieces.js";

/** Where a wall clock is. A date or a timestamp_ntz has no such thing. */
interface Place {
  readonly zone: Zone;
  readonly offset: number;
}

/** Undefined when the piece needs a place and there is none. */
type Printer = (clock: WallClock, place: Place | undefined) => string | undefined;

const NUMBERS: Readonly<Record<string, (clock: WallClock) => number>> = {
  D: ({ days }) => dayOfYear(days),
  d: ({ day }) => day,
  M: ({ month }) => month,
  L: ({ month }) => month,
  Q: ({ month }) => quarterOf(month),
  q: ({ month }) => quarterOf(month),
  H: ({ hour }) => hour,
  k: ({ hour }) => hour || 24,
  K: ({ hour }) => hour % 12,
  h: ({ hour }) => hour % 12 || 12,
  m: ({ minute }) => minute,
  s: ({ second }) => second,
};
const ORDINALS = ["1st", "2nd", "3rd", "4th"];

/** Java's names for zones vary with its version. These have not, for clocks since 1970. */
const AMERICAN_ZONES = new Map<string, readonly [name: string, standardHours: number]>([
  ["America/New_York", ["Eastern", -5]],
  ["America/Chicago", ["Central", -6]],
  ["America/Denver", ["Mountain", -7]],
  ["America/Los_Angeles", ["Pacific", -8]],
]);

const pad = (value: number, width: number): string => String(value).padStart(width, "0");

function yearText(year: number, count: number): string {
  if (count === 2) return pad(Math.abs(year) % 100, 2);
  const sign = year < 0 ? "-" : count > 3 && String(year).length > count ? "+" : "";
  return sign + pad(Math.abs(year), count);
}

function zoneName({ year }: WallClock, { zone, offset }: Place, full: boolean): string {
  if (zone.id === "UTC") return full ? "Coordinated Universal Time" : "UTC";
  const known = year >= 1970 ? AMERICAN_ZONES.get(zone.id) : undefined;
  const [name, standardHours] = known ?? refuse(`the name of the time zone ${zone.id}`);
  const words = `${name} ${offset === standardHours * 3600 ? "Standard" : "Daylight"} Time`;
  return full ? words : words.replace(/[a-z ]/g, "");
}

function placePrinter(piece: Letters): (clock: WallClock, place: Place) => string {
  const { letter, count } = piece;
  if (letter === "z") return (clock, place) => zoneName(clock, place, count === 4);
  if (letter === "O" || (letter === "Z" && count === 4)) return (_, { offset }) => gmtText(offset, count === 4);
  if (letter === "V") {
    return (_, { zone }) => (/^UTC$|\//.test(zone.id) ? zone.id : refuse(`the id of the time zone ${zone.id}`));
  }
  if (!"XxZ".includes(letter)) refusePiece(piece);
  const style = offsetStyle(piece);
  return (_, { offset }) => offsetText(offset, style);
}

function lettersPrinter(piece: Letters, withEra: boolean): Printer {
  const { letter, count } = piece;
  const name = (full: string | undefined): string | undefined => (count === 4 ? full : shortName(full));
  if (count > 2 && "ML".includes(letter)) return ({ month }) => name(MONTH_NAMES[month - 1]);
  if (count === 3 && "Qq".includes(letter)) return ({ month }) => `Q${quarterOf(month)}`;
  if (count === 4 && "Qq".includes(letter)) return ({ month }) => `${ORDINALS[quarterOf(month) - 1]} quarter`;
  const number = NUMBERS[letter];
  if (number) return (clock) => pad(number(clock), count);
  switch (letter) {
    case "y":
      return ({ year }) => yearText(withEra && year < 1 ? 1 - year : year, count);
    case "G":
      return ({ year }) => (count === 4 ? ["Before Christ", "Anno Domini"] : ["BC", "AD"])[Number(year > 0)];
    case "E":
      return ({ days }) => name(DAY_NAMES[weekdayOf(days)]);
    case "a":
      return ({ hour }) => (hour < 12 ? "AM" : "PM");
    case "S":
      return ({ micro }) => pad(micro * 1000, 9).slice(0, count);
    default: {
      const print = placePrinter(piece);
      return (clock, place) => place && print(clock, place);
    }
  }
}

function sequencePrinter(pieces: readonly Piece[], withEra: boolean): Printer {
  const printers = pieces.map((piece): Printer => {
    if (piece.kind === "literal") return () => piece.text;
    if (piece.kind === "letters") return lettersPrinter(piece, withEra);
    const inner = sequencePrinter(piece.pieces, withEra);
    return (clock, place) => inner(clock, place) ?? "";
  });
  return (clock, place) => {
    const texts = printers.map((print) => print(clock, place));
    return texts.includes(undefined) ? undefined : texts.join("");
  };
}

/** Writes an instant as it is in a zone or, given no zone, a wall clock. */
export type Formatter = (micros: bigint, zone?: Zone) => string;

export function buildFormatter(pattern: string): Formatter {
  const print = sequencePrinter(readPattern(pattern, "format"), hasEra(pattern));
  return (micros, zone) => {
    const place = zone && { zone, offset: zone.offsetSeconds(micros) };
    const text = print(splitMicros(zone ? zone.toLocal(micros) : micros), place);
    return text ?? refuse("a time zone in the pattern for a value that has none");
  };
}
