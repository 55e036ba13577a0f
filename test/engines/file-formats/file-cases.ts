import fc from "fast-check";
import type { WriteTarget } from "../../../src/engine/engine.js";
import { CSV_WRITING, NESTED_VALUE, PLAIN_VALUE } from "./function-cases.js";
import * as messy from "./messy-text.js";
import { pick, someOf } from "./messy-text.js";

export interface ReadCase {
  readonly format: string;
  /** By path in the case's folder. One that ends in `.gz` is compressed. */
  readonly files: Readonly<Record<string, string>>;
  readonly path?: string;
  readonly options?: Record<string, string>;
  readonly schema?: string | undefined;
  readonly query?: string;
}

export interface WriteCase extends Omit<WriteTarget, "path"> {
  readonly query: string;
}

const content = (line: fc.Arbitrary<string>) =>
  fc
    .tuple(
      pick("", "", "", "", "\ufeff"),
      fc.array(line, { minLength: 1, maxLength: 5 }),
      pick("\n", "\n", "\r\n", "\r"),
      fc.boolean(),
    )
    .map(([mark, lines, ending, ended]) => mark + lines.join(ending) + (ended ? ending : ""));

const filesOf = (line: fc.Arbitrary<string>) =>
  fc
    .tuple(pick(["f"], ["f"], ["f"], ["f.gz"], ["f", "g"]), content(line), content(line))
    .map(([names, ...texts]) => Object.fromEntries(names.map((name, i) => [name, texts[i] ?? ""])));

const READING = someOf({ mode: ["DROPMALFORMED", "FAILFAST"], multiLine: ["true"] }, 1);
const QUERY = pick(
  ..."* FROM v|* FROM v|a FROM v|count(*) FROM v|* FROM v WHERE a IS NULL|* FROM v WHERE a IS NOT NULL".split("|"),
);
const shaped = (type: fc.Arbitrary<string>) =>
  fc.oneof(fc.constant({}), fc.record({ schema: messy.schemaOf(type), query: QUERY.map((rest) => `SELECT ${rest}`) }));

export const CSV_FILES: fc.Arbitrary<ReadCase> = fc
  .tuple(someOf(messy.CSV_OPTIONS, 2), READING, pick("true", "false"), shaped(messy.TYPE))
  .chain(([some, reading, header, shape]) =>
    filesOf(messy.csvLine(some)).map((files) => ({
      format: "csv",
      files,
      options: { ...some, ...reading, header, inferSchema: "true" },
      ...shape,
    })),
  );

export const JSON_FILES: fc.Arbitrary<ReadCase> = fc
  .tuple(
    filesOf(messy.JSON_TEXT),
    someOf({ ...messy.JSON_OPTIONS, encoding: ["UTF-8"] }, 2),
    READING,
    shaped(messy.NESTED_TYPE),
  )
  .map(([files, some, reading, shape]) => ({ format: "json", files, options: { ...some, ...reading }, ...shape }));

const PARTITION_VALUE = pick(
  ..."1|02|-3|3000000000|99999999999999999999|1.5|x|a%3Ab c|true|2024-02-29|2024-2-9|2024-02-29 10%3A00%3A00|__HIVE_DEFAULT_PARTITION__".split(
    "|",
  ),
);

export const FOLDERS: fc.Arbitrary<ReadCase> = fc
  .record({
    values: fc.array(PARTITION_VALUE, { minLength: 1, maxLength: 3 }),
    column: pick("p", "p", "value"),
    partitioned: pick(true, true, false),
    extras: fc.subarray(["top.txt", "_SUCCESS", ".hidden", "_tmp/f.txt", "sub/f.log", "sub/deep/f.txt", "q=1/f.txt"], {
      maxLength: 2,
    }),
    path: pick("", "", "", "/*", "/*/*.txt", "/{p,value}=[!x]*", "/su?", "/none*", "/_tmp"),
    options: someOf(
      { recursiveFileLookup: ["true"], pathGlobFilter: ["*.txt"], basePath: ["."], wholetext: ["true"] },
      2,
    ),
  })
  .map(({ values, column, partitioned, extras, path, options }) => {
    const paths = [...values.map((value, i) => (partitioned ? `${column}=${value}/f.txt` : `f${i}.txt`)), ...extras];
    return { format: "text", files: Object.fromEntries(paths.map((name) => [name, `${name}\n\nend`])), path, options };
  });

const KEY = pick(
  "'a:b/c d'",
  "''",
  "CAST(NULL AS int)",
  "7",
  "1.50",
  "true",
  "DATE'2024-02-29'",
  "TIMESTAMP'2024-07-01 10:20:30'",
);

export const writeCases = (format: string): fc.Arbitrary<WriteCase> =>
  fc
    .record({
      values: fc.array(format === "csv" ? PLAIN_VALUE : NESTED_VALUE, {
        minLength: 1,
        maxLength: format === "parquet" ? 8 : 3,
      }),
      key: fc.option(KEY, { freq: 2 }),
      rows: pick(2, 2, 2, 2, 0),
      mode: pick<WriteTarget["mode"]>("overwrite", "append", "error"),
      options: someOf({
        compression: ["gzip"],
        ...(format === "csv" && {
          ...CSV_WRITING,
          header: ["true", "true", "true"],
          encoding: ["ISO-8859-1"],
          lineSep: ["\r\n"],
        }),
        ...(format === "json" && { ignoreNullFields: ["false"], timeZone: ["Asia/Kolkata"], lineSep: [";"] }),
      }),
    })
    .map(({ values, key, rows, mode, options }) => {
      const items = [
        ...values.map((value, i) => `IF(id = 0, ${value}, NULL) AS \`C ${i}\``),
        ...(key ? [`${key} AS k`] : []),
      ];
      const query = `SELECT ${items.join(", ")} FROM VALUES (0), (1) AS t(id) WHERE id < ${rows}`;
      return { format, query, mode, options, partitionBy: key ? ["k"] : [] };
    });
