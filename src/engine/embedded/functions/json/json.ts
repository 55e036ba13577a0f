import * as types from "../../../../types/data-types.js";
import { type DataType, type Field, holdsType, isNested, STRING, typeText } from "../../../../types/data-types.js";
import type { Row, Value } from "../../../../types/values.js";
import { UTC } from "../../../../types/zone.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { strict } from "../../expressions/operations.js";
import { valueKey } from "../../expressions/ordering.js";
import { string, uncast } from "../../expressions/parameters.js";
import { typeSql } from "../../expressions/spelling.js";
import { holdsVariant } from "../../expressions/variant.js";
import { finishType, inferValue } from "../../formats/json/infer.js";
import { jsonText } from "../../formats/json/print.js";
import { type JsonReading, jsonCollectionReader, jsonReader } from "../../formats/json/read.js";
import { badJson } from "../../formats/json/scanner.js";
import { type JsonSettings, jsonSettings } from "../../formats/json/settings.js";
import { Tokens } from "../../formats/json/tokens.js";
import { corruptColumnIn, withValue } from "../../formats/records.js";
import { checkArity, coerce } from "../arguments.js";
import type { Call, FunctionDefinition } from "../definition.js";
import { firstArgumentOnly, optionsAt, rowUnderMode, sampleText, schemaAt } from "./format-arguments.js";
import { JSON_LOOKUPS } from "./lookups.js";

/** The value of a text, and whether the text was bad. */
type Parser = (text: string) => readonly [Value, boolean];

const innermost = (type: DataType): DataType => (type.kind === "array" ? innermost(type.element) : type);

function parserFor(type: DataType, settings: JsonReading): Parser {
  if (type.kind !== "struct") {
    const read = jsonCollectionReader(type, settings);
    return (text) => {
      const parsed = read(text);
      // Only a struct or a map catches Spark's error for such a value.
      if (parsed.problem && innermost(type).kind === "timestamp_ntz")
        refuse("a bad value in an array of timestamp_ntz");
      return [rowUnderMode(parsed, text, settings, "from_json")?.[0] ?? null, parsed.problem !== undefined];
    };
  }
  const columns = type.fields.flatMap(({ name }, i) => (name === settings.corruptColumn ? [] : [i]));
  const read = jsonReader(type.fields, columns, settings, false);
  return (text) => {
    const corrupt = corruptColumnIn(type.fields, settings);
    const parsed = read(text);
    const row = rowUnderMode(parsed, text, settings, "from_json");
    return [row && parsed.problem ? withValue(row, corrupt, text) : row, parsed.problem !== undefined];
  };
}

/** If a query takes one field from the result, Spark may parse only that field, which for bad JSON can change it. */
function checkPruning(type: DataType, settings: JsonReading, text: string, value: Value): void {
  const struct = type.kind === "array" ? type.element : type;
  if (struct.kind !== "struct" || struct.fields.length < 2) return;
  const agrees = (field: Field, index: number): boolean => {
    const pick = (row: Value): Value => row && [(row as Row)[index] ?? null];
    const alone = types.structOf([field]);
    const [pruned] = parserFor(type.kind === "array" ? types.arrayOf(alone) : alone, settings)(text);
    return valueKey(pruned) === valueKey(type.kind === "array" ? value && (value as Row).map(pick) : pick(value));
  };
  if (!struct.fields.every(agrees)) refuse("from_json of malformed JSON, whose fields hang on which of them are used,");
}

function fromJson(call: Call): Expr {
  checkArity(call, 2, 3);
  const type = schemaAt(call, 1);
  const settings = { ...jsonSettings(optionsAt(call, 2), call.context.zone, "read"), verbatim: false };
  if (!isNested(type)) raise("DATATYPE_MISMATCH.INVALID_JSON_SCHEMA", `from_json cannot give ${typeText(type)}.`);
  if (holdsType(type, (inner) => inner.kind === "map" && inner.key.kind !== "string")) {
    raise("DATATYPE_MISMATCH.INVALID_JSON_MAP_KEY_TYPE", "The keys of a map in JSON must be strings.");
  }
  const json = coerce(call, call.args[0] as Expr, uncast(string));
  const optimized = call.args.length === 2 && !isFoldable(json);
  // Spark may cancel the two calls out, and so keep the microseconds that JSON loses.
  const undoes = optimized && json.kind === "operation" && json.role === "toJson";
  if (undoes && holdsType(type, ({ kind }) => kind.startsWith("timestamp")))
    refuse("from_json of to_json of a timestamp");
  const parse = parserFor(type, settings);
  return strict(type, [json], (text) => {
    const [value, bad] = parse(text);
    if (bad && optimized) checkPruning(type, settings, text, value);
    return value;
  });
}

function toJson(call: Call): Expr {
  checkArity(call, 1, 2);
  const value = call.args[0] as Expr;
  const settings = jsonSettings(optionsAt(call, 1), call.context.zone, "write");
  if (holdsVariant(value.type) && call.args.length > 1) refuse("to_json of a variant with options");
  if (!isNested(value.type) && value.type.kind !== "void" && !holdsVariant(value.type)) {
    raise("DATATYPE_MISMATCH.INVALID_JSON_SCHEMA", `to_json cannot write ${typeText(value.type)}.`);
  }
  return strict(STRING, [value], (item) => jsonText(item, value.type, settings));
}

function schemaOf(text: string, settings: JsonSettings): DataType {
  const tokens = new Tokens(text, settings.allows);
  let type: DataType;
  try {
    tokens.next();
    type = inferValue(tokens, settings);
  } catch (error) {
    badJson(error);
    return refuse("schema_of_json of malformed JSON");
  }
  const empty = types.structOf([]);
  if (type.kind === "array" && type.element.kind === "struct")
    return finishType(type, settings) ?? types.arrayOf(empty);
  return finishType(type, settings) ?? (type.kind === "struct" ? empty : STRING);
}

export const JSON_FUNCTIONS: readonly FunctionDefinition[] = [
  ...JSON_LOOKUPS,
  {
    kind: "scalar",
    names: ["from_json"],
    resolve: fromJson,
    display: (args, call) => (schemaAt(call, 1).kind === "map" ? "entries" : firstArgumentOnly(args, call)),
    examples: [
      `from_json('{"a": 1, "b": [2.5, null], "c": {"d": true}}', 'a int, b array<double>, c string')`,
      `from_json('{"a": "x", "b": 2}', 'a int, b decimal(4,1), _corrupt_record string')`,
      `from_json('[{"a": 1}, null]', 'array<struct<a:bigint>>')`,
      `from_json('{"a": "2024-02-29 10:00:00"}', 'map<string,timestamp>')`,
      `from_json('{"a": "29/02/2024"}', 'a date', map('dateFormat', 'dd/MM/yyyy', 'mode', 'FAILFAST'))`,
    ],
  },
  {
    kind: "scalar",
    names: ["to_json"],
    role: "toJson",
    resolve: toJson,
    display: firstArgumentOnly,
    examples: [
      "to_json(named_struct('a', 1.50, 'b', NULL, 'c', array(0.5D, NULL), 'd', TIMESTAMP'2024-02-29 10:00:00'))",
      "to_json(map(1, X'00FF'))",
      "to_json(array(named_struct('a', NULL, 'b', array('x'))), map('pretty', 'true', 'ignoreNullFields', 'false'))",
    ],
  },
  {
    kind: "scalar",
    names: ["schema_of_json"],
    display: firstArgumentOnly,
    resolve(call) {
      checkArity(call, 1, 2);
      const settings = jsonSettings(optionsAt(call, 1), UTC, "read");
      const text = sampleText(call);
      return strict(STRING, call.args.slice(0, 1), () => typeSql(schemaOf(text, settings)));
    },
    examples: [
      `schema_of_json('{"b": [1, 2.5], "a b": {"c": null}}')`,
      `schema_of_json('[{"a": 01.50}]', map('allowNumericLeadingZeros', 'true', 'prefersDecimal', 'true'))`,
    ],
  },
];
