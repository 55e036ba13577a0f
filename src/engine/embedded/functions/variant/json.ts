import { floorDiv, MICROS_PER_SECOND } from "../../../../types/calendar.js";
import { DOUBLE } from "../../../../types/data-types.js";
import type { Zone } from "../../../../types/zone.js";
import { refuse } from "../../expressions/failures.js";
import { type Atom, type Member, objectOf, VARIANT_NULL, type Variant } from "../../expressions/variant.js";
import { BadJson, badJson } from "../../formats/json/scanner.js";
import { jsonString } from "../../formats/json/strings.js";
import { Tokens } from "../../formats/json/tokens.js";
import { fitsBits } from "../cast/numbers.js";
import { valueText } from "../cast/to-text.js";
import { atomOf, decimalAtom, typedAtom } from "./atoms.js";

const MAX_DECIMAL_DIGITS = 38;
/** Safely under what could reach Spark's limit of 128 MiB for a variant. */
const MAX_JSON_LENGTH = 10_000_000;

/** A number with no exponent is a decimal, if one can hold it as it is written. */
function fraction(text: string): Atom {
  const digits = text.replace(/^[-0.]*|\./g, "").length;
  const scale = text.split(".")[1]?.length ?? 0;
  const isDecimal = !/e/i.test(text) && Math.max(digits, scale) <= MAX_DECIMAL_DIGITS;
  return isDecimal ? decimalAtom(text) : atomOf(Number(text), DOUBLE);
}

function readObject(tokens: Tokens): Variant {
  const members: Member[] = [];
  while (tokens.nextBefore("}")) {
    const key = tokens.name ?? "";
    tokens.next();
    members.push([key, readValue(tokens)]);
  }
  const object = objectOf(members);
  if (!object) throw new BadJson();
  return object;
}

function readValue(tokens: Tokens): Variant {
  switch (tokens.current) {
    case "{":
      return readObject(tokens);
    case "[": {
      const elements: Variant[] = [];
      while (tokens.nextBefore("]")) elements.push(readValue(tokens));
      return { kind: "array", elements };
    }
    case "string":
    case "boolean":
      return { kind: tokens.current, text: tokens.text() };
    case "whole": {
      const whole = BigInt(tokens.text());
      return fitsBits(whole, 64) ? { kind: "bigint", text: String(whole) } : fraction(tokens.text());
    }
    case "fraction":
      return fraction(tokens.text());
    case "null":
      return VARIANT_NULL;
    default:
      throw new BadJson();
  }
}

/** The first value of strict JSON, whatever follows it. Undefined if it is malformed, or repeats a key. */
export function parseVariant(text: string): Variant | undefined {
  if (text.length > MAX_JSON_LENGTH) refuse("a variant this large");
  const tokens = new Tokens(text, {});
  try {
    tokens.next();
    return readValue(tokens);
  } catch (error) {
    badJson(error);
    return undefined;
  }
}

function offsetText(instant: bigint, zone: Zone): string {
  const minutes = Number(floorDiv(zone.toLocal(instant) - instant, MICROS_PER_SECOND)) / 60;
  if (!Number.isInteger(minutes)) refuse("JSON for a variant's timestamp from before standard time");
  const parts = [Math.floor(Math.abs(minutes) / 60), Math.abs(minutes) % 60];
  return (minutes < 0 ? "-" : "+") + parts.map((part) => String(part).padStart(2, "0")).join(":");
}

function atomJson(atom: Atom, zone: Zone): string {
  if (atom.kind === "string" || atom.kind === "binary") return jsonString(atom.text);
  const { value, type } = typedAtom(atom);
  const text = valueText(value, type, zone, true);
  if (atom.kind === "timestamp") return `"${text}${offsetText(value as bigint, zone)}"`;
  const isQuoted = atom.kind === "date" || atom.kind === "timestamp_ntz" || /NaN|Infinity/.test(text);
  return isQuoted ? `"${text}"` : text;
}

export function variantJson(variant: Variant, zone: Zone): string {
  switch (variant.kind) {
    case "null":
      return "null";
    case "array":
      return `[${variant.elements.map((element) => variantJson(element, zone)).join(",")}]`;
    case "object":
      return `{${variant.members.map(([key, value]) => `${jsonString(key)}:${variantJson(value, zone)}`).join(",")}}`;
    default:
      return atomJson(variant, zone);
  }
}
