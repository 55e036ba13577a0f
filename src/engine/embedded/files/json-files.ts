import { type DataType, type Field, STRING, structOf } from "../../../types/data-types.js";
import { raise, refuse } from "../expressions/failures.js";
import { finishType, inferValue, mergeJsonTypes } from "../formats/json/infer.js";
import { jsonReader } from "../formats/json/read.js";
import { badJson } from "../formats/json/scanner.js";
import type { JsonSettings } from "../formats/json/settings.js";
import { Tokens } from "../formats/json/tokens.js";
import { isCompressed, linesOf, textOf } from "./content.js";
import type { DataFile } from "./listing.js";
import { recordScanner, type TextFormat } from "./scan-records.js";

function recordsOf(file: DataFile, { multiLine, lineSeparator, encoding }: JsonSettings): string[] {
  const records = multiLine ? [textOf(file, encoding)] : linesOf(file, lineSeparator, encoding);
  // Jackson would guess at an encoding from these, but it passes over the mark at the start of a whole file.
  const odd = multiLine && encoding === undefined ? /^.{0,3}\0|^\ufeff\s*$/s : /^.{0,3}\0|^\ufeff/s;
  if (records.some((text) => odd.test(text))) refuse(`a byte order mark or NUL in the JSON of ${file.path}`);
  return records;
}

const unmarked = (text: string): string => text.replace(/^\ufeff/, "");

/** The type of the objects in a record; undefined for bad syntax. */
function recordType(text: string, settings: JsonSettings): DataType | undefined {
  try {
    const tokens = new Tokens(unmarked(text), settings.allows);
    tokens.next();
    let type = inferValue(tokens, settings);
    while (type.kind === "array") type = type.element;
    return type;
  } catch (error) {
    badJson(error);
    return undefined;
  }
}

function infer(files: readonly DataFile[], settings: JsonSettings): readonly Field[] {
  let merged: DataType = structOf([]);
  let [anyBad, anyScalar] = [false, false];
  for (const file of files) {
    for (const text of recordsOf(file, settings)) {
      const type = recordType(text, settings);
      if (type === undefined) anyBad = true;
      else if (type.kind === "struct") merged = mergeJsonTypes(merged, type);
      else anyScalar ||= type.kind !== "void";
    }
  }
  if (settings.mode === "FAILFAST") {
    if (anyBad && anyScalar) refuse("inferring a schema under FAILFAST from JSON with two kinds of bad record");
    if (anyBad)
      raise("MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION", "A schema cannot be inferred from malformed JSON.");
    if (anyScalar) raise("INVALID_JSON_RECORD_TYPE", "A schema cannot be inferred from JSON that is not an object.");
  }
  if ((anyBad || anyScalar) && settings.mode === "PERMISSIVE") {
    const { corruptColumn: name } = settings;
    if (anyScalar && merged.kind === "struct" && merged.fields.some((field) => field.name === name)) {
      refuse(`inferring a schema from malformed JSON that has its own ${name}`);
    }
    merged = mergeJsonTypes(merged, structOf([{ name, type: STRING }]));
  }
  const finished = finishType(merged, settings);
  return finished?.kind === "struct" ? finished.fields : [];
}

export function jsonFiles(settings: JsonSettings): TextFormat {
  const { encoding, multiLine, lineSeparator } = settings;
  if ((encoding ?? "UTF-8") !== "UTF-8" && !multiLine && !lineSeparator)
    refuse(`JSON lines in ${encoding} with no lineSep`);
  return {
    infer: (files) => (files.length > 0 ? infer(files, settings) : undefined),
    scanner: (schema, request) => {
      const scanner = (verbatim: boolean) =>
        recordScanner<string>(
          {
            settings,
            independentColumns: false,
            records: (file) => recordsOf(file, settings),
            textOf: (text) => ((encoding ?? "UTF-8") === "UTF-8" ? text : refuse(`a corrupt record in ${encoding}`)),
            reader(columns) {
              const read = jsonReader(schema, columns, { ...settings, verbatim }, true);
              return (text) => read(unmarked(text));
            },
          },
          schema,
          request,
        );
      const [verbatim, afresh] = [scanner(true), scanner(false)];
      // Spark copies from the source only when it can get at its bytes.
      return (file) => (encoding === undefined && !(multiLine && isCompressed(file.path)) ? verbatim : afresh)(file);
    },
  };
}
