import type { Span } from "../../../src/errors.js";
import { parseExpression, parseStatement } from "../../../src/sql/parse.js";
import { type Case, queryOf } from "../case.js";
import type { Comparer, Difference } from "../comparer.js";

/** How many smaller cases Spark is asked about, for one difference. */
const MAX_QUESTIONS = 25;

interface Node extends Span {
  readonly kind?: string;
}

const isNode = (part: object): part is Node => "start" in part && "end" in part;

const nodesIn = (part: unknown): Node[] =>
  typeof part === "object" && part !== null
    ? [...(isNode(part) ? [part] : []), ...Object.values(part).flatMap(nodesIn)]
    : [];

/** What may stand before a part that can be left out with it. */
const LEAD_IN = /(,|\b(WHERE|HAVING|ORDER BY|GROUP BY|LIMIT|OFFSET))\s*$/;

/** The text with one part left out, or put in the place of what holds it. The shortest come first. */
function smallerTexts(text: string, parse: (text: string) => unknown): string[] {
  const nodes = nodesIn(parse(text));
  const texts = nodes.flatMap((node) => {
    const [before, after] = [text.slice(0, node.start), text.slice(node.end)];
    const inner = nodesIn(node).map(({ start, end }) => before + text.slice(start, end) + after);
    return [...inner, before.replace(LEAD_IN, "") + after, before + after.replace(/^\s*,\s*/, "")];
  });
  const parses = (candidate: string): boolean => {
    try {
      return parse(candidate) !== undefined;
    } catch {
      return false;
    }
  };
  return [...new Set(texts)]
    .filter((each) => each.length < text.length && parses(each))
    .sort((a, b) => a.length - b.length);
}

const parseSelectItem = (text: string): unknown => parseExpression(text.replace(/ AS \w+$/, ""));

const smallerCases = (one: Case): Case[] =>
  "query" in one
    ? smallerTexts(one.query, parseStatement).map((query) => ({ ...one, query }))
    : smallerTexts(one.expression, parseSelectItem).map((expression) => ({ ...one, expression }));

/** A smaller case on which the engines differ too. */
export async function shrink(comparer: Comparer, found: Difference): Promise<Difference> {
  const outcomeOf = async (one: Case): Promise<string> => {
    const outcome = await comparer.askEmbedded(queryOf(one), one.settings);
    return outcome.kind === "error" ? String(outcome.condition) : outcome.kind;
  };
  const wanted = await outcomeOf(found.case);
  let [smallest, questions] = [found, 0];
  for (let pending = smallerCases(found.case); pending.length > 0 && questions < MAX_QUESTIONS; ) {
    // The shortest queries have mostly lost the fault.
    const [one] = pending.splice("query" in found.case ? pending.length >> 2 : 0, 1) as [Case];
    // Most cuts break the SQL, which the embedded engine can tell by itself.
    if ((await outcomeOf(one)) !== wanted) continue;
    questions++;
    const [difference] = (await comparer.compare([one])).differences;
    if (difference) [smallest, pending] = [difference, smallerCases(one)];
  }
  return smallest;
}
