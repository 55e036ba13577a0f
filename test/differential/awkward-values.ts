import { type DataType, isNested, typeText } from "../../src/types/data-types.js";

const INTS = ["0", "1", "-1", "2", "-2", "3", "7", "-13", "64", "400", "2147483647", "-2147483648"];
const DOUBLES = ["0D", "-0.0D", "-1D", "0.5D", "-2.5D", "1E-7D", "123456789.125D", "1.7976931348623157E308D"];
const NOT_FINITE = ["NaN", "Infinity", "-Infinity"];
const WALL_CLOCKS = [
  "1970-01-01 00:00:00",
  "1969-12-31 23:59:59.999999",
  "2024-02-29 12:34:56.789",
  // New York's clocks skip the first of these, and show the second twice.
  "2024-03-10 02:30:00",
  "2024-11-03 01:30:00",
  "1582-10-10 00:00:00",
  "0001-01-01 00:00:00",
  "9999-12-31 23:59:59.999999",
];
const DATES = ["1970-01-01", "2024-02-29", "2023-01-31", "2021-01-03", "2024-03-10", "1582-10-10", "0001-01-01"];

const BOUNDARIES: Partial<Record<DataType["kind"], readonly string[]>> = {
  boolean: ["true", "false"],
  tinyint: ["0Y", "-1Y", "127Y", "-128Y"],
  smallint: ["0S", "-1S", "32767S", "-32768S"],
  int: INTS,
  bigint: ["0L", "-1L", "3L", "4294967297L", "9223372036854775807L", "-9223372036854775808L"],
  float: ["0F", "-0.0F", "0.1F", "-2.5F", "3.4E38F", ...NOT_FINITE.map((text) => `CAST('${text}' AS float)`)],
  double: [...DOUBLES, ...NOT_FINITE.map((text) => `CAST('${text}' AS double)`)],
  decimal: ["0.0", "-0.5", "2.5", "99.995", "-1234567.891", `${"9".repeat(38)}BD`, `0.${"0".repeat(37)}1`],
  string: ["''", "' '", "'a'", "' Ab c '", "'éß😀İ'", "'0'", "'-1.5'", "'a,b,,'", "'%_.*'", "'\\\\'", "'x\\ny\\n'"],
  binary: ["X''", "X'00'", "X'616263'", "X'C3A9'", "X'FF80'"],
  date: [...DATES, "9999-12-31"].map((text) => `DATE'${text}'`),
  timestamp: WALL_CLOCKS.map((text) => `TIMESTAMP'${text}'`),
  timestamp_ntz: WALL_CLOCKS.map((text) => `TIMESTAMP_NTZ'${text}'`),
  yearMonthInterval: ["INTERVAL '0' MONTH", "INTERVAL '-1-1' YEAR TO MONTH", "INTERVAL '178956970' YEAR"],
  dayTimeInterval: ["INTERVAL '0' SECOND", "INTERVAL '-1 02:03:04.5' DAY TO SECOND", "INTERVAL '106751991' DAY"],
  array: [
    "array()",
    "array(NULL)",
    "array(2, NULL, 2, -1)",
    "array('b', NULL, '', 'b')",
    "array(0D, -0.0D, CAST('NaN' AS double), CAST('NaN' AS double))",
    "array(array(1), NULL, array())",
    "array(named_struct('a', 1, 'b', 'x'), NULL)",
  ],
  map: ["map()", "map('a', NULL)", "map(2, 'b', 1, NULL)", "map('a', array(1))"],
  struct: ["named_struct('a', NULL)", "named_struct('a', 1, 'b', 'x')"],
};

/** An ordinary value of every type. */
export const OF_EVERY_TYPE: readonly string[] = [
  "true",
  "2Y",
  "2S",
  "2",
  "2L",
  "1.5F",
  "1.5D",
  "1.50",
  "'2'",
  "'word'",
  "'2024-02-29 01:02:03'",
  "X'32'",
  "DATE'2024-02-29'",
  "TIMESTAMP'2024-07-01 01:02:03'",
  "TIMESTAMP_NTZ'2024-07-01 01:02:03'",
  "INTERVAL '2' MONTH",
  "INTERVAL '2' DAY",
  "array(1, 2)",
  "array('a')",
  "map('a', 1)",
  "named_struct('a', 1)",
];

/** Nulls, empty values and boundaries to put in the place of a value of this type. */
export function boundariesOf(type: DataType): string[] {
  const empty = isNested(type) && type.kind !== "struct" ? [`CAST(${type.kind}() AS ${typeText(type)})`] : [];
  return ["NULL", `CAST(NULL AS ${typeText(type)})`, ...empty, ...(BOUNDARIES[type.kind] ?? [])];
}
