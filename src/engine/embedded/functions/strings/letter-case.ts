import { STRING } from "../../../../table/types.js";
import type { Expr, Operation } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { strict, valuesAre } from "../../expressions/operations.js";
import { string } from "../../expressions/parameters.js";
import { take } from "../arguments.js";
import { type FunctionDefinition, simple } from "../definition.js";
import { checkCategoriesSettled, isAscii } from "./characters.js";

type Mapping = (text: string) => string;

/** Letters that got their other case in Unicode 16 or 17, on which Spark's ICU and Node's may disagree. */
const NEWLY_CASED = /[\u019b\u0264\u1c89\u1c8a\ua7cb-\ua7dc\u{10d50}-\u{10d85}\u{16ea0}-\u{16ed3}]/u;

function settled(text: string): string {
  if (NEWLY_CASED.test(text)) refuse("the case of a letter that is new in Unicode");
  // The small form of a sigma depends on what kind of characters stand around it.
  if (text.includes("Σ")) checkCategoriesSettled(text);
  return text;
}

export const lowerCase: Mapping = (text) => settled(text).toLowerCase();
const upperCase: Mapping = (text) => settled(text).toUpperCase();

/** The mapping that each operation made here stands for, by its compiler, which copies of the operation share. */
const mappings = new WeakMap<Operation["compile"], Mapping>();

/** Spark's optimizer turns lower(upper(x)) into lower(x) in some plans, which shows in a letter such as ß. */
function mapCase(arg: Expr<string>, mapping: Mapping): Expr<string> {
  const inner = arg.kind === "operation" && !arg.foldable ? mappings.get(arg.compile) : undefined;
  const source = inner && arg.kind === "operation" ? arg.args[0] : undefined;
  const both: Mapping = (text) => {
    const result = mapping(inner?.(text) ?? text);
    return result === mapping(text) ? result : refuse("a change of case that Spark's optimizer may skip");
  };
  const whole = source ? both : mapping;
  const operation = strict(STRING, [source ? valuesAre<string>(source) : arg], whole);
  mappings.set(operation.compile, whole);
  return operation;
}

export const lower = (arg: Expr<string>): Expr<string> => mapCase(arg, lowerCase);

function capitalize(word: string): string {
  const [first = ""] = word;
  const capital = upperCase(first);
  // Digraphs, ligatures, Georgian and some Greek have a title case that is not their upper case.
  if (!isAscii(first) && (capital.length !== first.length || /[\u01c4-\u01cc\u01f1-\u01f3\u10d0-\u10ff]/.test(first))) {
    refuse(`the title case of ${first}`);
  }
  return capital + lowerCase(word).slice(first.toLowerCase().length);
}

export const LETTER_CASE: readonly FunctionDefinition[] = [
  {
    kind: "scalar",
    names: ["lower", "lcase"],
    examples: ["lower('Hello World')", "lower('İÀ ΟΔΟΣ ΣΑΣ')", "lower(upper('Mixed'))"],
    resolve: (call) => lower(...take(call, string)),
  },
  {
    kind: "scalar",
    names: ["upper", "ucase"],
    examples: ["upper('Hello World')", "upper('straße ǆ ŉ')"],
    resolve: (call) => mapCase(...take(call, string), upperCase),
  },
  simple({
    names: ["initcap"],
    examples: ["initcap('mARY-jane o\\'neil  x\\ty')", "initcap('élan ΟΔΟΣ İİ')"],
    takes: [string],
    returns: STRING,
    run: (text) => text.split(" ").map(capitalize).join(" "),
  }),
];
