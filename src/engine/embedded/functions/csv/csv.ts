import { holdsType, isNested, STRING, structOf, typeText } from "../../../../types/data-types.js";
import type { Row } from "../../../../types/values.js";
import { UTC } from "../../../../types/zone.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant, strict } from "../../expressions/operations.js";
import { string, uncast } from "../../expressions/parameters.js";
import { typeSql } from "../../expressions/spelling.js";
import { inferColumn } from "../../formats/csv/infer.js";
import { csvRow } from "../../formats/csv/print.js";
import { csvReader } from "../../formats/csv/read.js";
import { type CsvSettings, csvSettings } from "../../formats/csv/settings.js";
import { type CsvRecord, splitRecord } from "../../formats/csv/split.js";
import { corruptColumnIn, withValue } from "../../formats/records.js";
import { checkArity, coerce } from "../arguments.js";
import type { Call, FunctionDefinition } from "../definition.js";
import { firstArgumentOnly, optionsAt, rowUnderMode, sampleText, schemaAt } from "../json/format-arguments.js";

/** Line breaks are data here. Spark stands U+FFFF in for them. */
function recordOf(text: string, settings: CsvSettings): CsvRecord {
  const isComment = settings.comment !== "" && text.startsWith(settings.comment);
  return isComment || text.includes("\uffff")
    ? refuse("a CSV comment or U+FFFF in a function")
    : splitRecord(text, settings);
}

function fromCsv(call: Call): Expr {
  checkArity(call, 2, 3);
  const type = schemaAt(call, 1);
  if (type.kind !== "struct") raise("INVALID_SCHEMA.NON_STRUCT_TYPE", `from_csv cannot give ${typeText(type)}.`);
  const settings = csvSettings(optionsAt(call, 2), call.context.zone, "read");
  const csv = coerce(call, call.args[0] as Expr, uncast(string));
  const { fields } = type;
  if (new Set(fields.map(({ name }) => name)).size < fields.length) refuse("from_csv with a repeated name");
  if (call.args.length === 2 && !isFoldable(csv) && fields.some(({ name }) => name === settings.corruptColumn)) {
    refuse(`from_csv with ${settings.corruptColumn} and no options, which fails if one field is taken from it,`);
  }
  const nested = fields.find((field) => isNested(field.type));
  const read = nested ? undefined : csvReader(fields, [...fields.keys()], settings);
  return strict(type, [csv], (text) => {
    const corrupt = corruptColumnIn(fields, settings);
    if (!read && (!isFoldable(csv) || call.args.length > 2)) refuse("from_csv with a nested type");
    if (!read) return raise("UNSUPPORTED_DATATYPE", `from_csv cannot read the nested field ${nested?.name}.`);
    // An empty text has no fields, not one empty field.
    const parsed = read(text === "" ? { fields: [], text } : recordOf(text, settings));
    const row = rowUnderMode(parsed, text, settings, "from_csv");
    return row && parsed.problem ? withValue(row, corrupt, text.replace(/\r?\n$|\r$/, "") || null) : row;
  });
}

function toCsv(call: Call): Expr {
  checkArity(call, 1, 2);
  const value = call.args[0] as Expr;
  const settings = csvSettings(optionsAt(call, 1), call.context.zone, "write");
  const { type } = value;
  if (type.kind === "void") return constant(STRING, null);
  if (type.kind !== "struct")
    raise("DATATYPE_MISMATCH.UNSUPPORTED_INPUT_TYPE", `to_csv cannot write ${typeText(type)}.`);
  if (type.fields.length === 0 || holdsType(type, ({ kind }) => kind === "other"))
    refuse(`to_csv of ${typeText(type)}`);
  // For an empty line Spark's interpreter gives null, and its compiled code fails.
  const ofEmptyLine = (): null => (isFoldable(value) ? null : refuse("to_csv of a lone null"));
  return strict(STRING, [value], (row) => csvRow(row as Row, type.fields, settings) || ofEmptyLine());
}

function schemaOfCsv(call: Call): Expr {
  checkArity(call, 1, 2);
  const settings = csvSettings(optionsAt(call, 1), UTC, "read");
  const text = sampleText(call);
  return strict(STRING, call.args.slice(0, 1), () => {
    const record = text === "" ? refuse("schema_of_csv of an empty string") : recordOf(text, settings);
    const fields = record.fields.map((_, position) => {
      const type = inferColumn([record], position, settings);
      return { name: `_c${position}`, type: type.kind === "void" ? STRING : type };
    });
    return typeSql(structOf(fields));
  });
}

export const CSV_FUNCTIONS: readonly FunctionDefinition[] = [
  {
    kind: "scalar",
    names: ["from_csv"],
    resolve: fromCsv,
    display: firstArgumentOnly,
    examples: [
      `from_csv('1,"a, b",2.50,x', 'a int, b string, c decimal(3,1), d boolean')`,
      "from_csv('29/02/2024;-', 'a date, b double', map('sep', ';', 'dateFormat', 'dd/MM/yyyy', 'nullValue', '-'))",
      "from_csv('1,2', 'a int', map('mode', 'FAILFAST'))",
    ],
  },
  {
    kind: "scalar",
    names: ["to_csv"],
    resolve: toCsv,
    display: firstArgumentOnly,
    examples: [
      `to_csv(named_struct('a', 'x,"y"', 'b', NULL, 'c', '', 'd', array(1.5D, NULL), 'e', DATE'2024-02-29'))`,
      "to_csv(named_struct('a', 1, 'b', map('k', X'00FF')), map('sep', '|', 'quoteAll', 'true'))",
    ],
  },
  {
    kind: "scalar",
    names: ["schema_of_csv"],
    resolve: schemaOfCsv,
    display: firstArgumentOnly,
    examples: ["schema_of_csv('1,2.5,2024-02-29,true,x,')", "schema_of_csv('1;2024-02-29 10:00', map('sep', ';'))"],
  },
];
