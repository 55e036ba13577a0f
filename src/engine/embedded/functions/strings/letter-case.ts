import { STRING } from "../../../../types/data-types.js";
import type { Context } from "../../expressions/context.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { strict } from "../../expressions/operations.js";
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

const lowerCase: Mapping = (text) => settled(text).toLowerCase();
const upperCase: Mapping = (text) => settled(text).toUpperCase();

const MAPPINGS = { lower: lowerCase, upper: upperCase };

/**
 * In some plans, even across views, Spark's optimizer turns lower(upper(x)) into lower(x), which shows in a letter
 * such as ß. So a mapping notes each result for which that matters, and one that is given such a result refuses.
 */
export function mapCase(name: keyof typeof MAPPINGS, arg: Expr<string>, { notes }: Context): Expr<string> {
  const mapping = MAPPINGS[name];
  if (isFoldable(arg)) return strict(STRING, [arg], mapping);
  return strict(STRING, [arg], (text) => {
    if (notes?.size && notes.has(`${name} ${text}`)) refuse("a second change of case that Spark's optimizer may merge");
    const result = mapping(text);
    if (isAscii(text)) return result;
    for (const [next, map] of Object.entries(MAPPINGS)) if (map(result) !== map(text)) notes?.add(`${next} ${result}`);
    return result;
  });
}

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
    resolve: (call) => mapCase("lower", ...take(call, string), call.context),
  },
  {
    kind: "scalar",
    names: ["upper", "ucase"],
    examples: ["upper('Hello World')", "upper('straße ǆ ŉ')"],
    resolve: (call) => mapCase("upper", ...take(call, string), call.context),
  },
  simple({
    names: ["initcap"],
    examples: ["initcap('mARY-jane o\\'neil  x\\ty')", "initcap('élan ΟΔΟΣ İİ')"],
    takes: [string],
    returns: STRING,
    run: (text) => text.split(" ").map(capitalize).join(" "),
  }),
];
