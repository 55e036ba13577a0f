import type { SparkError } from "../errors.js";
import { ownMessage } from "../session/query.js";

// A slip is a mistake in the text of the code. It fails on any input, so it shows nothing about the scenario's.

export type Slip = "code that does not parse" | "a misspelt name or a wrong call";

const UNPARSED: Slip = "code that does not parse";
const MISSPELT: Slip = "a misspelt name or a wrong call";

/** What Spark's parser raises, for where the exception's class is not known: on the embedded engine, and in `spark-sql`. */
const PARSER_CONDITIONS = [
  "PARSE_SYNTAX_ERROR",
  "PARSE_EMPTY_STATEMENT",
  "INVALID_SQL_SYNTAX",
  "INVALID_IDENTIFIER",
  "UNCLOSED_BRACKETED_COMMENT",
  "DATATYPE_MISSING_SIZE",
  "INCOMPLETE_TYPE_DEFINITION",
  "UNSUPPORTED_DATATYPE",
  "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION",
  "DUPLICATE_CLAUSES",
  "DUPLICATED_CTE_NAMES",
  "INVALID_ESC",
  "INVALID_NUMERIC_LITERAL_RANGE",
  "INVALID_TYPED_LITERAL",
  "UNSUPPORTED_TYPED_LITERAL",
  "INVALID_PARAMETER_VALUE.DATETIME_UNIT",
  "UNSUPPORTED_FEATURE.COMBINATION_QUERY_RESULT_CLAUSES",
];

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join("|"), "m");

/** An interpreter's own words count without the error's name, since a job may pass them on in an error of its own. */
const SIGNS: readonly (readonly [Slip, RegExp])[] = [
  [
    UNPARSED,
    anyOf(
      new RegExp(String.raw`\[(${PARSER_CONDITIONS.join("|")})[\].]`),
      /(^|\s|pyspark[\w.]*\.|\.catalyst\.parser\.|\bDelta)ParseException\b/,
      /^== SQL ==$/,
      // JavaScript raises SyntaxError for bad data too.
      /\b(Syntax|Indentation|Tab)Error: (?!.*(JSON|to a BigInt))/,
      /(^|: )ParseError: .*\s+\S.*:\d+:\d+/,
      /\bsh: .*[Ss]yntax error/,
    ),
  ],
  [
    MISSPELT,
    anyOf(
      /\b(Name|UnboundLocal|Import|ModuleNotFound|Reference|(PySpark)?Attribute)Error(:|$)/,
      /name '\w+' is not defined|('\w+' object|module '[\w.]+'|type object '\w+') has no attribute '/,
      /cannot import name '|No module named |\[(ATTRIBUTE_NOT_SUPPORTED|UNRESOLVED_ROUTINE)\]|' object is not callable/,
      /\(\) (got an unexpected keyword|got multiple values for|got some positional-only|missing \d+ required)/,
      /\(\) takes .*\barguments?\b|is an invalid keyword argument for|: unrecognized arguments: /,
      /TypeError: .* is not (a function|a constructor|(async )?iterable)|[\w$]\.[\w$]+ is not a function/,
      /Cannot (read|set) properties of undefined|Cannot destructure .* as it is undefined/,
      /Cannot find (module|package) '|\bjava\.lang\.(NoSuchMethod|NoClassDefFound)Error\b/,
    ),
  ],
];

/** A null in a UDF's input, or the `first()` of no rows, fails however the attribute is spelt. */
const NULL_INPUT = /(AttributeError: )?'NoneType' object has no attribute '\w+'/g;
const PYTHON_FRAME = /^[ |]*File "(.+)", line \d+.*\n((?:[ |]{4,}(?!File ").*\n)*)/gm;
const PYTHON_LIBRARY = /-packages[\\/]|\.zip[\\/]|[\\/](lib[\\/]python[\d.]+|Lib)[\\/]/;
/** As Node prints an uncaught error: the place, the line, a caret, and the error. */
const NODE_SOURCE = /^\S.*:\d+\n(.*)\n *\^+ *\n\n?/gm;
const DELIBERATE = "<raised>";

const throwsItself = (source: string): boolean => /\bthrow\s+new\s/.test(source);

/** Drops the source that a trace quotes, and the names of the errors that the project's code raised on purpose. */
function withoutSource(trace: string): string {
  const raisesItself = (file: string, source: string) => /\braise\s+\w/.test(source) && !PYTHON_LIBRARY.test(file);
  return trace
    .replace(PYTHON_FRAME, (frame, file, source) =>
      // A frame with no function is the place of a syntax error.
      /, line \d+, in /.test(frame) && raisesItself(file, source) ? DELIBERATE : "\n",
    )
    .replace(NODE_SOURCE, (_, source) => (throwsItself(source) ? DELIBERATE : "\n"))
    .replace(new RegExp(`${DELIBERATE}(?:((?!PySpark)\\w+Error)(: .*)?)?`, "g"), (_, name = "", rest = "") =>
      isInterpreters(name, rest) ? `\n${name}${rest}` : `\n${rest}`,
    );
}

/** A line that raises on purpose may hold a slip of its own, as in `raise ValeuError(…)`. */
const isInterpreters = (name: string, rest: string): boolean =>
  name === "ReferenceError" ? /is not defined|before initialization/.test(rest) : name === "TypeError";

/** The slip that an error's message, a traceback or a program's output shows, if any. */
export function slipIn(trace: string): Slip | undefined {
  const text = withoutSource(`${trace.replaceAll("\r\n", "\n")}\n`).replace(NULL_INPUT, "");
  return SIGNS.find(([, sign]) => sign.test(text))?.[0];
}

/** As in `rows[0].id`: what is undefined is an element that the data lacks, not a name. */
function readsMissingElement(headline: string, source: string): boolean {
  const name = /properties of undefined \(reading '(\w+)'\)/.exec(headline)?.[1];
  return name !== undefined && new RegExp(String.raw`(\[\d+\]|\.(at|find)\(.*\))!?\.${name}\b`).test(source);
}

/** `source` is the line of JavaScript that raised the error, and `file` all the text round it. */
export function slipThrown(headline: string, source: string, file: string): Slip | undefined {
  if (!throwsItself(source)) return readsMissingElement(headline, source) ? undefined : slipIn(headline);
  // A job may say "is not defined" too, but then its own text has those words.
  const passesOn = /\w is not (defined|a function)\b/.test(headline) && !/not (defined|a function)/.test(file);
  return passesOn ? MISSPELT : slipIn(DELIBERATE + headline);
}

export function slipInSpark(error: SparkError): Slip | undefined {
  if (error.unparsed) return UNPARSED;
  const message = ownMessage(error);
  // Any other message may quote the data, or be the text of a `raise_error`.
  const isTrace = /Traceback \(most recent call last\)|\[(PARSE_SYNTAX_ERROR|ATTRIBUTE_NOT_SUPPORTED)\]/.test(message);
  return slipIn(isTrace ? message : `[${error.condition}]`);
}
