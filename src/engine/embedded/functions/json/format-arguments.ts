import { SparkinError } from "../../../../errors.js";
import { type DataType, holdsType, structOf, typeText } from "../../../../types/data-types.js";
import { parseDataType, parseSchema } from "../../../../types/parse-type.js";
import type { Row } from "../../../../types/values.js";
import { constantValue } from "../../expressions/evaluate.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { Options } from "../../formats/options.js";
import type { Parsed, RecordSettings } from "../../formats/records.js";
import { typeFromJson } from "../../formats/schema-json.js";
import type { Call } from "../definition.js";
import { voidsAsNull } from "../strings/signatures.js";

// What the JSON and CSV functions have in common.

/** Their schema and options do not show in a column's name. */
export const firstArgumentOnly = (args: readonly string[], call: Call): string =>
  `${call.name}(${voidsAsNull(args, call)[0]})`;

/** Unlike a reader of files, a function ignores options that Spark does not know. */
export function optionsAt({ args, name }: Call, index: number): Options {
  const arg = args[index];
  if (!arg) return new Options([]);
  if (arg.type.kind !== "map")
    raise("INVALID_OPTIONS.NON_MAP_FUNCTION", `The options of ${name} must be a call of map().`);
  if (arg.kind !== "operation" || arg.role !== "createMap" || !arg.foldable)
    refuse(`options of ${name} that are not a map() of constants`);
  if (arg.type.key.kind !== "string" || arg.type.value.kind !== "string") {
    raise("INVALID_OPTIONS.NON_STRING_TYPE", `The names and values of the options of ${name} must be strings.`);
  }
  const entries = constantValue(arg) as readonly (readonly [string, string | null])[];
  return new Options(entries.map(([key, value]) => [key, value ?? refuse(`a null for the option ${key}`)]));
}

export function parseType(text: string): DataType {
  const readings = [
    parseDataType,
    (ddl: string) => structOf(parseSchema(ddl)),
    (json: string) => typeFromJson(JSON.parse(json)),
  ];
  for (const read of readings) {
    try {
      return read(text);
    } catch (error) {
      if (!(error instanceof SparkinError || error instanceof SyntaxError)) throw error;
    }
  }
  return refuse(`the schema '${text}'`);
}

export function schemaAt({ args, name }: Call, index: number): DataType {
  const text = constantValue(args[index] as Expr);
  if (typeof text !== "string")
    raise("INVALID_SCHEMA.NON_STRING_LITERAL", `The schema of ${name} must be a constant string.`);
  const type = parseType(text);
  return holdsType(type, ({ kind }) => kind === "other") ? refuse(`the schema '${text}'`) : type;
}

/** The text that a schema is inferred from. */
export function sampleText({ args, name }: Call): string {
  const arg = args[0] as Expr;
  if (!isFoldable(arg)) raise("DATATYPE_MISMATCH.NON_FOLDABLE_INPUT", `${name} needs a constant.`);
  const text = constantValue(arg);
  if (text === null) raise("DATATYPE_MISMATCH.UNEXPECTED_NULL", `${name} cannot be given null.`);
  return typeof text === "string" ? text : refuse(`${name} of ${typeText(arg.type)}`);
}

/** The row of a parsed text under the mode; null if the text held nothing. */
export function rowUnderMode(
  { rows, problem }: Parsed,
  text: string,
  { mode }: RecordSettings,
  name: string,
): Row | null {
  if (mode === "DROPMALFORMED") raise("PARSE_MODE_UNSUPPORTED", `${name} cannot drop a malformed record.`);
  if (problem && mode === "FAILFAST") {
    raise(`MALFORMED_RECORD_IN_PARSING.${problem}`, `${name} met a malformed record: ${text.slice(0, 200)}`);
  }
  return rows[0] ?? null;
}
