import type { Zone } from "../../../../types/zone.js";
import { Datetimes } from "../datetimes.js";
import type { Options } from "../options.js";
import { type RecordSettings, recordSettings } from "../records.js";
import type { Leniency } from "./scanner.js";

export interface JsonSettings extends RecordSettings {
  readonly allows: Leniency;
  readonly primitivesAsString: boolean;
  readonly prefersDecimal: boolean;
  readonly inferTimestamp: boolean;
  readonly dropFieldIfAllNull: boolean;
  readonly ignoreNullFields: boolean;
  readonly pretty: boolean;
  readonly datetimes: Datetimes;
}

export function jsonSettings(options: Options, zone: Zone, use: "read" | "write"): JsonSettings {
  for (const name of ["maxNestingDepth", "maxNumLen", "maxStringLen", "useUnsafeRow"]) options.allowOnly(name);
  options.allowOnly("writeNonAsciiCharacterAsCodePoint", /^false$/i);
  const datetimes = new Datetimes(options, zone);
  datetimes.check(use === "read" ? "parser" : "formatter");
  return {
    ...recordSettings(options),
    allows: {
      comments: options.flag("allowComments"),
      bareNames: options.flag("allowUnquotedFieldNames"),
      singleQuotes: options.flag("allowSingleQuotes", true),
      leadingZeros: options.flag("allowNumericLeadingZeros"),
      nonNumbers: options.flag("allowNonNumericNumbers", true),
      anyEscape: options.flag("allowBackslashEscapingAnyCharacter"),
      controlCharacters: options.flag("allowUnquotedControlChars"),
    },
    primitivesAsString: options.flag("primitivesAsString"),
    prefersDecimal: options.flag("prefersDecimal"),
    inferTimestamp: options.flag("inferTimestamp"),
    dropFieldIfAllNull: options.flag("dropFieldIfAllNull"),
    ignoreNullFields: options.flag("ignoreNullFields", true),
    pretty: options.flag("pretty"),
    datetimes,
  };
}
