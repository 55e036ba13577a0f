import { type Span, SqlError } from "../errors.js";
import type { Expression, SelectItem, Statement } from "./ast.js";
import { type Actions, actionsFor } from "./grammar/actions.js";
import { SyntaxError as GrammarError, parse } from "./grammar/parser.js";
import { problemOf } from "./grammar/problems.js";
import { checkLength, checkTokens, MAX_TREE_DEPTH, tooDeep } from "./limits.js";
import { spanOver } from "./outline/lists.js";
import { parseSetting } from "./setting.js";
import { type Token, tokenize } from "./tokens.js";
import { errorFor, unparsedStatement } from "./unparsed.js";

const CACHED_CHARACTERS = 2_000_000;

/** Throws the first problem that a check marked, or if the tree is too deep for its readers to recurse through. */
function checkTree(root: Span): void {
  const pending: [part: object, depth: number][] = [[root, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [part, depth] = next;
    const problem = problemOf(part);
    if (problem) throw problem();
    if (depth > MAX_TREE_DEPTH) throw tooDeep({ start: root.start, end: root.end });
    for (const child of Object.values(part).reverse()) {
      if (typeof child === "object") pending.push([child, "kind" in child ? depth + 1 : depth]);
    }
  }
}

function read<Tree extends Span>(
  tokens: readonly Token[],
  run: (input: string, actions: Actions) => Tree,
  onStop: (stopped: number) => Tree,
): Tree {
  checkTokens(tokens);
  const actions = actionsFor(tokens);
  try {
    const tree = run(actions.tokens.encoded, actions);
    checkTree(tree);
    return tree;
  } catch (error) {
    if (error instanceof GrammarError) return onStop(error.location.start.offset);
    // CASE, NOT, lambdas and types nest with no brackets to count, so the stack is their limit.
    if (error instanceof RangeError) throw tooDeep(spanOver(tokens));
    throw error;
  }
}

function cached<Tree>(parseText: (text: string) => Tree): (text: string) => Tree {
  const trees = new Map<string, Tree>();
  let characters = 0;
  return (text) => {
    const known = trees.get(text);
    if (known !== undefined) return known;
    checkLength(text);
    const tree = parseText(text);
    characters += text.length;
    if (characters > CACHED_CHARACTERS) {
      trees.clear();
      characters = text.length;
    }
    trees.set(text, tree);
    return tree;
  };
}

const statementParser = (databricks: boolean) =>
  cached((text): Statement => {
    const tokens = tokenize(text);
    const run = (input: string, actions: Actions) => parse(input, { startRule: "WholeStatement", actions, databricks });
    return parseSetting(text, tokens) ?? read(tokens, run, (stopped) => unparsedStatement(tokens, stopped));
  });

/**
 * Parses one statement, or throws a SparkError where Spark is certain to, and NeedsSpark otherwise. Trees are cached
 * by text, so they must not be changed. The text inside an `other…` node is unchecked, so a reader must refuse it.
 */
export const parseStatement = statementParser(false);

/** As parseStatement, with the clauses that Databricks adds to a query. No engine takes its tree. */
export const parseDatabricksStatement = statementParser(true);

const partParser = <Tree extends Span>(run: (input: string, actions: Actions) => Tree) =>
  cached((text): Tree => {
    const tokens = tokenize(text);
    return read(tokens, run, (stopped) => {
      throw errorFor(tokens, stopped);
    });
  });

/** As parseStatement, for one expression with no alias. */
export const parseExpression = partParser<Expression>((input, actions) =>
  parse(input, { startRule: "WholeExpression", actions }),
);

/** As parseStatement, for one expression with any alias. */
export const parseItem = partParser<SelectItem>((input, actions) => parse(input, { startRule: "WholeItem", actions }));

/** For a reader that can do without the tree, and leaves any error to the engine. */
export function unlessUnreadable<Tree>(parseText: () => Tree): Tree | undefined {
  try {
    return parseText();
  } catch (error) {
    if (error instanceof SqlError) return undefined;
    throw error;
  }
}
