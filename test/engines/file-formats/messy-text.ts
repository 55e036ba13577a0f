import fc from "fast-check";

type Options = Record<string, string>;

export const pick = <T>(...items: T[]) => fc.constantFrom(...items);
const words = (text: string) => pick(...text.split("|"));
const joined = (item: fc.Arbitrary<string>, separator: string, maxLength: number, minLength = 0) =>
  fc.array(item, { minLength, maxLength }).map((items) => items.join(separator));

/** A few of these options at a time. */
export const someOf = (choices: Record<string, string[]>, maxLength = 3): fc.Arbitrary<Options> => {
  const entries = Object.entries(choices).flatMap(([name, values]) => values.map((value) => [name, value]));
  return fc.subarray(entries, { maxLength: Math.min(maxLength, entries.length) }).map(Object.fromEntries);
};

const NUMBERS = words("0|1|-7|42|200|70000|3000000000|99999999999999999999|1.5|-0.25|1.10|1e3|2.5E-3|007|12.345");
const TIMES = words(
  "2024-02-29|1500-03-01|2024-2-3|2024-02|2024|2024-02-30|29/02/2024|2024-02-29 10:20:30|2024-02-29T10:20:30.123456|2024-02-29T10:20:30Z|2024-03-10 02:30:00|2024-02-29T10:20:30GMT+01:00|29/02/2024 10:20",
);
const ODD = words("true|FALSE|NaN|Inf|-Inf|Infinity|nan|NA|x|é😀|+5| 5|5 |1d|.5|1,000|#x|a b|null|QQ==|");
export const CELL = fc.oneof(NUMBERS, TIMES, ODD);
export const TYPE = words(
  "string|string|int|bigint|tinyint|double|float|decimal(6,2)|boolean|date|timestamp|timestamp_ntz",
);

const DATETIME_OPTIONS = {
  dateFormat: ["dd/MM/yyyy", "yyyy-MM"],
  timestampFormat: ["dd/MM/yyyy HH:mm", "yyyy-MM-dd'T'HH:mm:ss[.SSSSSS][XXX]"],
  timeZone: ["America/New_York"],
};

export const CSV_OPTIONS = {
  ...DATETIME_OPTIONS,
  sep: [";", "\t", "||", " "],
  quote: ["'", ""],
  escape: ['"', '"', ""],
  nullValue: ["NA"],
  emptyValue: ["E"],
  comment: ["#"],
  nanValue: ["nan"],
  preferDate: ["false"],
  ignoreLeadingWhiteSpace: ["true", "false"],
  ignoreTrailingWhiteSpace: ["true", "false"],
};

export const CSV_SCRAPS = joined(pick('"', '"', '"', "\\", ",", ",", " ", "a", "b", "'", "\t", "|", "#", "\n"), "", 7);

export function csvLine({ sep = "," }: Options, messiness = 1): fc.Arbitrary<string> {
  const quoted = fc.oneof(CELL, CSV_SCRAPS).map((text) => `"${text}"`);
  const field = fc.oneof(
    { arbitrary: CELL, weight: 4 },
    { arbitrary: fc.oneof(quoted, CSV_SCRAPS), weight: messiness },
  );
  return joined(field, sep, 4, 1);
}

export const JSON_OPTIONS = {
  ...DATETIME_OPTIONS,
  allowComments: ["true"],
  allowUnquotedFieldNames: ["true"],
  allowSingleQuotes: ["false"],
  allowNumericLeadingZeros: ["true"],
  allowNonNumericNumbers: ["false"],
  allowBackslashEscapingAnyCharacter: ["true"],
  allowUnquotedControlChars: ["true"],
  primitivesAsString: ["true"],
  prefersDecimal: ["true"],
  inferTimestamp: ["true"],
  dropFieldIfAllNull: ["true"],
};

const json = fc.letrec<{ value: string; object: string; array: string }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      NUMBERS,
      words('null|true|false|NaN|-INF|\'q\'|"\\u00e9\\n"|"a\\"b"|-0|1e400'),
      CELL.map((text) => `"${text}"`),
    ),
    NUMBERS,
    tie("object"),
    tie("array"),
  ),
  object: fc
    .uniqueArray(fc.tuple(pick("a", "b", "c"), tie("value")), { selector: ([name]) => name, maxLength: 3 })
    .map((members) => `{${members.map(([name, value]) => `"${name}": ${value}`).join(",")}}`),
  array: joined(tie("value"), ", ", 3).map((items) => `[${items}]`),
}));

const SOUND_JSON = fc.oneof(
  { arbitrary: json.object, weight: 6 },
  json.value,
  joined(json.object, ",", 2).map((items) => `[${items}]`),
);
const SPLINTER = pick(",", "}", "]", '"', "\\", "\\x", "\t", "x", "/* c */", ":", '"a":1,', "b:2,", " ", "");

/** Mostly objects. Some are cut short, and some have a piece put in or taken out. */
export const JSON_TEXT = fc
  .tuple(SOUND_JSON, fc.nat(5), fc.nat(500), SPLINTER, fc.nat(1))
  .map(([text, harm, place, splinter, removed]) => {
    const characters = [...text];
    const at = place % (characters.length + 1);
    if (harm === 0) characters.length = at;
    else if (harm === 1) characters.splice(at, removed, splinter);
    return characters.join("");
  });

export const NESTED_TYPE = fc.letrec<{ type: string }>((tie) => ({
  type: fc.oneof(
    { maxDepth: 2 },
    TYPE,
    TYPE,
    tie("type").map((type) => `array<${type}>`),
    tie("type").map((type) => `map<string,${type}>`),
    fc.tuple(tie("type"), tie("type")).map(([a, b]) => `struct<a:${a},b:${b}>`),
  ),
})).type;

export const schemaOf = (type: fc.Arbitrary<string>) =>
  fc
    .tuple(fc.array(type, { minLength: 1, maxLength: 3 }), pick("", ", _corrupt_record string"))
    .map(([types, corrupt]) => types.map((each, i) => `${"abc"[i]} ${each}`).join(", ") + corrupt);

export const JSON_PATH = joined(pick(".a", ".a", ".b", "['c']", "[0]", "[1]", "[*]", "[*]", ".*", "."), "", 3).map(
  (steps) => `$${steps}`,
);
