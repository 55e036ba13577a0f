import { MICROS_PER_SECOND } from "../../../../types/calendar.js";
import { type DataType, isIntegral, typeText } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { refuse } from "../../expressions/failures.js";
import { decimalIn, javaFloating, javaWhole } from "../java-numbers.js";
import { specialNumber } from "./print.js";
import { BadJson } from "./scanner.js";
import type { JsonSettings } from "./settings.js";
import type { Token } from "./tokens.js";

/** Gives undefined when the token does not suit the type. */
export type PlainReader = (token: Token, text: string) => Value | undefined;

const BASE64 = /^([A-Za-z\d+/]{4})*([A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/;
/** Earlier days would have to be moved from the Julian calendar. */
const FIRST_GREGORIAN_DAY = -141_427;

function readFloating(token: Token, text: string, single: boolean, { allows }: JsonSettings): number | undefined {
  if (token === "special") return specialNumber(text);
  if (token === "fraction") return javaFloating(text, single);
  if (token === "whole") return /^-0+$/.test(text) ? refuse("-0 in JSON, as a fraction") : javaFloating(text, single);
  if (token !== "string" || text === "") return undefined;
  if (allows.nonNumbers && /^(NaN|[+-]?Infinity|[+-]INF)$/.test(text)) return specialNumber(text);
  throw new BadJson("CANNOT_PARSE_STRING_AS_DATATYPE");
}

function readDate(text: string, { datetimes }: JsonSettings): number | undefined {
  const date = datetimes.readDate(text);
  if (date !== undefined || !datetimes.datesFallBack) return date;
  const days = javaWhole(text, "int") as number | undefined;
  return days !== undefined && days < FIRST_GREGORIAN_DAY ? refuse(`the date '${text}' in JSON`) : days;
}

/** For every type but strings and nested ones. */
export function plainReader(type: DataType, settings: JsonSettings): PlainReader {
  const { datetimes } = settings;
  if (type.kind === "tinyint") {
    // Jackson takes 128 to 255 for unsigned bytes.
    return (token, text) => {
      const value = token === "whole" ? Number(text) : NaN;
      return value >= -128 && value <= 255 ? (value << 24) >> 24 : undefined;
    };
  }
  if (isIntegral(type)) return (token, text) => (token === "whole" ? javaWhole(text, type.kind) : undefined);
  switch (type.kind) {
    case "boolean":
      return (token, text) => (token === "boolean" ? text === "true" : undefined);
    case "float":
    case "double":
      return (token, text) => readFloating(token, text, type.kind === "float", settings);
    case "decimal":
      return (_, text) => decimalIn(text, type);
    case "date":
      return (token, text) => (token === "string" && text ? readDate(text, settings) : undefined);
    case "timestamp":
      return (token, text) => {
        if (token === "string") return text ? datetimes.readTimestamp(text) : undefined;
        const seconds = token === "whole" ? javaWhole(text, "bigint") : undefined;
        return seconds === undefined ? undefined : BigInt.asIntN(64, BigInt(seconds) * MICROS_PER_SECOND);
      };
    case "timestamp_ntz":
      return (token, text) => (token === "string" && text ? datetimes.readLocal(text) : undefined);
    case "binary":
      return (token, text) => {
        if (token !== "string") return undefined;
        return BASE64.test(text) ? new Uint8Array(Buffer.from(text, "base64")) : refuse("malformed base64 in JSON");
      };
    default:
      return refuse(`reading ${typeText(type)} from JSON`);
  }
}
