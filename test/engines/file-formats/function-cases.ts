import fc from "fast-check";
import { stringLiteral as text } from "../../../src/types/literal.js";
import { optionsSql } from "./both.js";
import * as messy from "./messy-text.js";
import { pick, someOf } from "./messy-text.js";

const call = (name: string, args: string[], options: Record<string, string> = {}): string =>
  `${name}(${[...args, ...(Object.keys(options).length > 0 ? [`map(${optionsSql(options, ", ")})`] : [])].join(", ")})`;

export const PLAIN_VALUE = fc.oneof(
  fc.oneof(messy.CELL, messy.CSV_SCRAPS, pick("a\rb", "\u001f")).map(text),
  pick(
    ..."CAST(NULL AS string)|7Y|-300S|5|9007199254740993L|1.50|0.00000001BD|12345678901234567890123.45|1e10F|1e-7D|double('nan')|true|X'00FF'".split(
      "|",
    ),
    ...["1000-01-01", "1582-10-10", "2024-02-29", "9999-12-31"].map((day) => `DATE'${day}'`),
    ...["1500-03-01 01:02:03", "1969-12-31 23:59:59.999999", "2024-07-01 10:20:30.5"].flatMap((time) => [
      `TIMESTAMP'${time}'`,
      `TIMESTAMP_NTZ'${time}'`,
    ]),
  ),
);

export const NESTED_VALUE = fc.letrec<{ value: string }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    PLAIN_VALUE,
    tie("value").map((value) => `array(${value}, NULL)`),
    tie("value").map((value) => `map('k', ${value}, 'é', NULL)`),
    fc.tuple(tie("value"), tie("value")).map(([a, b]) => `named_struct('a', ${a}, 'B c', ${b})`),
  ),
})).value;

export const CSV_WRITING = { ...messy.CSV_OPTIONS, quoteAll: ["true"], escapeQuotes: ["false"] };
const withRareFailfast = (options: Record<string, string[]>) =>
  fc.tuple(someOf(options), fc.nat(40)).map(([some, roll]) => (roll === 20 ? { ...some, mode: "FAILFAST" } : some));
const csvInput = (messiness: number) =>
  withRareFailfast(messy.CSV_OPTIONS).chain((options) =>
    messy.csvLine(options, messiness).map((line) => ({ options, line })),
  );
const jsonSchema = fc.oneof(
  messy.schemaOf(messy.NESTED_TYPE),
  messy.NESTED_TYPE.filter((type) => type.includes("<")),
);

export const JSON_CALL = fc.oneof(
  {
    weight: 4,
    arbitrary: fc
      .tuple(messy.JSON_TEXT, jsonSchema, withRareFailfast(messy.JSON_OPTIONS))
      .map(([json, schema, options]) => call("from_json", [text(json), text(schema)], options)),
  },
  fc
    .tuple(messy.JSON_TEXT, someOf(messy.JSON_OPTIONS))
    .map(([json, options]) => call("schema_of_json", [text(json)], options)),
  {
    weight: 2,
    arbitrary: fc.tuple(messy.JSON_TEXT, messy.JSON_PATH).map((args) => call("get_json_object", args.map(text))),
  },
  fc
    .tuple(pick("json_array_length", "json_object_keys"), messy.JSON_TEXT)
    .map(([name, json]) => call(name, [text(json)])),
  fc
    .tuple(NESTED_VALUE, someOf({ ...messy.JSON_OPTIONS, pretty: ["true"], ignoreNullFields: ["false"] }, 8))
    .map(([value, options]) => call("to_json", [`array(${value})`], options)),
);

export const CSV_CALL = fc.oneof(
  csvInput(20).map(({ line, options }) =>
    call("from_csv", [text(line), "'a string, b string, c string, _corrupt_record string'"], options),
  ),
  fc
    .tuple(csvInput(1), messy.schemaOf(messy.TYPE))
    .map(([{ line, options }, schema]) => call("from_csv", [text(line), text(schema)], options)),
  csvInput(1).map(({ line, options }) => call("schema_of_csv", [text(line)], options)),
  fc
    .tuple(fc.array(fc.oneof(PLAIN_VALUE, NESTED_VALUE), { minLength: 1, maxLength: 3 }), someOf(CSV_WRITING))
    .map(([values, options]) => call("to_csv", [`struct(${values.join(", ")})`], options)),
);
