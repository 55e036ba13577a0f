import { findZone } from "../../../../../types/zone.js";
import { refuse } from "../../../expressions/failures.js";
import { MONTH_NAMES, shortName } from "../names.js";
import { offsetReader, offsetStyle } from "./offsets.js";
import { hasEra, type Letters, type PatternUse, type Piece, readPattern, refusePiece } from "./pieces.js";
import { type Fields, type ParsedTime, resolveFields } from "./resolve-fields.js";

/** Reads from the start of the text into the fields, and gives the rest of the text; undefined if it does not match. */
type Reader = (text: string, fields: Fields) => string | undefined;
type Key = Exclude<keyof Fields, "zone">;

/** The digits of a numeric field. */
interface Digits {
  readonly key: Key;
  readonly least: number;
  readonly most: number;
  /** `overflow` wants a plus exactly when there are more digits than the least. */
  readonly sign: "never" | "minus" | "overflow";
  /** Digits to leave for the fixed-width fields that follow with nothing between. */
  reserved: number;
}

const MAX_DIGITS = 19;
const isFixed = ({ least, most }: Digits): boolean => least === most;

/** A field that comes twice must have the same value. */
function store(fields: Fields, key: Key, value: number, rest: string): string | undefined {
  fields[key] ??= value;
  return fields[key] === value ? rest : undefined;
}

function digitsOf(piece: Piece): Digits | undefined {
  if (piece.kind !== "letters") return undefined;
  const { count } = piece;
  const key = piece.letter.replace("L", "M") as Key;
  if (!"yMdDHkKhmsS".includes(key) || (key === "M" && count > 2)) return undefined;
  const digits = (least: number, most: number, sign: Digits["sign"]): Digits => ({
    key,
    least,
    most,
    sign,
    reserved: 0,
  });
  if (key === "S") return digits(1, count, "never");
  if (key === "y" && count !== 2) return digits(count, MAX_DIGITS, count < 4 ? "minus" : "overflow");
  return count === 1 ? digits(1, MAX_DIGITS, "minus") : digits(count, key === "D" ? 3 : count, "never");
}

function digitsReader(spec: Digits): Reader {
  const { key, least, most } = spec;
  return (text, fields) => {
    const [, sign = "", run = ""] = /^([+-]?)(\d*)/.exec(text) ?? [];
    if (run.length < least || (sign && spec.sign === "never")) return undefined;
    const digits = run.slice(0, Math.max(least, Math.min(most, run.length - spec.reserved)));
    const wantsPlus = spec.sign === "overflow" && digits.length > least;
    if (sign === "-" ? Number(digits) === 0 : (sign === "+") !== wantsPlus) return undefined;
    if (digits.length === MAX_DIGITS) refuse(`a number of ${MAX_DIGITS} digits in a date`);
    const century = key === "y" && isFixed(spec) ? 2000 : 0;
    const value = key === "S" ? Number(digits.padEnd(9, "0")) : Number(sign + digits) + century;
    return store(fields, key, value, text.slice(sign.length + digits.length));
  };
}

function startsWith(text: string, prefix: string): boolean {
  const start = text.slice(0, prefix.length);
  if (start === prefix) return true;
  if (/[ıİſ\u212a]/.test(start + prefix)) refuse("a letter whose case is irregular in a date");
  return start.toLowerCase() === prefix.toLowerCase();
}

function wordReader(key: Key, words: readonly string[], firstValue: number): Reader {
  return (text, fields) => {
    const index = words.findIndex((word) => startsWith(text, word));
    return index < 0 ? undefined : store(fields, key, index + firstValue, text.slice(words[index]?.length));
  };
}

/** Java matches the longest of its own zone ids and names, so only a whole word that is plainly one is read. */
function zoneReader(piece: Letters): Reader {
  return (text, fields) => {
    if (text === "") return undefined;
    const id = /^(UTC|GMT|Z|[+-]\d\d:\d\d|[A-Z][a-z]+\/[\w/]+)(?![\w/:+-])/.exec(text)?.[0] ?? "";
    const zone = findZone(id);
    if (!zone || fields.zone || (piece.letter === "z" && text.startsWith(`${id} `))) return refusePiece(piece);
    fields.zone = zone;
    return text.slice(id.length);
  };
}

function lettersReader(piece: Letters): Reader {
  const { letter, count } = piece;
  if ("ML".includes(letter)) return wordReader("M", count === 4 ? MONTH_NAMES : MONTH_NAMES.map(shortName), 1);
  if (letter === "a") return wordReader("a", ["AM", "PM"], 0);
  if (letter === "G") return wordReader("G", count === 4 ? ["Before Christ", "Anno Domini"] : ["BC", "AD"], 0);
  if ("Vz".includes(letter)) return zoneReader(piece);
  if (!"XxZ".includes(letter) || (letter === "Z" && count === 4)) refusePiece(piece);
  const read = offsetReader(offsetStyle(piece));
  return (text, fields) => {
    const offset = read(text);
    return offset && store(fields, "X", offset[0], text.slice(offset[1]));
  };
}

function optionalReader(read: Reader): Reader {
  return (text, fields) => {
    const attempt = { ...fields };
    const rest = read(text, attempt);
    if (rest !== undefined) Object.assign(fields, attempt);
    return rest ?? text;
  };
}

function sequenceReader(pieces: readonly Piece[]): Reader {
  let leader: Digits | undefined;
  const readers = pieces.map((piece): Reader => {
    const digits = digitsOf(piece);
    const isFraction = digits?.key === "S" && !isFixed(digits);
    if (leader && digits && isFixed(digits)) {
      leader.reserved += digits.most;
    } else {
      if (leader && digits && !isFraction) leader.reserved = 0;
      leader = isFraction ? undefined : digits;
    }
    if (digits) return digitsReader(digits);
    if (piece.kind === "letters") return lettersReader(piece);
    if (piece.kind === "optional") return optionalReader(sequenceReader(piece.pieces));
    return (text) => (startsWith(text, piece.text) ? text.slice(piece.text.length) : undefined);
  });
  return (text, fields) =>
    readers.reduce<string | undefined>((rest, read) => (rest === undefined ? rest : read(rest, fields)), text);
}

/** Undefined for a text that does not match the pattern, or names no real time. */
export type Parser = (text: string) => ParsedTime | undefined;

export function buildParser(pattern: string, use: PatternUse): Parser {
  const read = sequenceReader(readPattern(pattern, use));
  const withEra = hasEra(pattern);
  return (text) => {
    const fields: Fields = {};
    return read(text, fields) === "" ? resolveFields(fields, withEra) : undefined;
  };
}
