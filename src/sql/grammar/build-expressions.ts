import type { Span } from "../../errors.js";
import type { BinaryOperator, Call, Expression, TypeNode } from "../ast.js";
import { MAX_TREE_DEPTH, tooDeep } from "../limits.js";
import type { Token } from "../tokens.js";

/** From the loosest to the tightest. All group to the left. */
const LEVELS: readonly (readonly BinaryOperator[])[] = [
  ["or"],
  ["and"],
  ["=", "==", "<=>", "<>", "!=", "<", "<=", ">", ">="],
  ["|"],
  ["^"],
  ["&"],
  ["<<", ">>", ">>>"],
  ["+", "-", "||"],
  ["*", "/", "%", "div"],
];

const OPERATORS = new Map(
  LEVELS.flatMap((operators, level) => operators.map((operator) => [operator.toUpperCase(), { operator, level }])),
);
const SYNONYMS: Readonly<Record<string, string>> = { "!>": "<=", "!<": ">=" };

interface Link {
  readonly operator: BinaryOperator;
  readonly level: number;
  readonly operatorSpan: Span;
  readonly right: Expression;
}

function binary(left: Expression, { operator, operatorSpan }: Link, right: Expression): Expression {
  return { kind: "binary", start: left.start, end: right.end, operator, operatorSpan, left, right };
}

/** Spark makes a balanced tree of a run of ANDs or ORs, which shows in the name of an unaliased column. */
function balanced(head: Expression, links: readonly Link[]): Expression {
  const middle = links.length >> 1;
  const link = links[middle];
  if (link === undefined) return head;
  return binary(balanced(head, links.slice(0, middle)), link, balanced(link.right, links.slice(middle + 1)));
}

function grouped(head: Expression, links: readonly Link[]): Expression {
  if (links.length === 0) return head;
  const loosest = links.reduce((level, link) => Math.min(level, link.level), LEVELS.length);
  const before: Link[] = [];
  const runs: { link: Link; tighter: Link[] }[] = [];
  for (const link of links) {
    if (link.level === loosest) runs.push({ link, tighter: [] });
    else (runs.at(-1)?.tighter ?? before).push(link);
  }
  const first = grouped(head, before);
  const later = runs.map(({ link, tighter }) => ({ ...link, right: grouped(link.right, tighter) }));
  const operator = later[0]?.operator;
  if (operator === "and" || operator === "or") return balanced(first, later);
  return later.reduce((left, link) => binary(left, link, link.right), first);
}

/** Groups operands with operators between them by precedence. */
export function operations(head: Expression, tail: readonly (readonly [Token, Expression])[]): Expression {
  const links = tail.map(([{ key, start, end }, right]) => {
    const known = OPERATORS.get(SYNONYMS[key] ?? key);
    if (known === undefined) throw new Error(`The operator ${key} has no precedence`);
    return { ...known, operatorSpan: { start, end }, right };
  });
  return grouped(head, links);
}

export const LINKS_READ = MAX_TREE_DEPTH + 1;

export const chain: typeof operations = (head, tail) => {
  if (tail.length > MAX_TREE_DEPTH) throw tooDeep({ start: head.start, end: tail.at(-1)?.[1].end ?? head.end });
  return operations(head, tail);
};

/** A predicate that waits for the value on its left. */
export function predicate(kind: Expression["kind"], parts: object) {
  return { kind, of: (value: Expression) => ({ [kind === "distinctFrom" ? "left" : "operand"]: value, ...parts }) };
}

type Suffix = Span &
  (
    | { kind: "field"; name: string }
    | { kind: "index"; index: Expression }
    | { kind: "variantPath"; path: string }
    | { kind: "cast"; type: TypeNode; lenient: boolean }
    | { kind: "otherExpression"; construct: string }
  );

export function suffixed(first: Expression, suffixes: readonly Suffix[]): Expression {
  const { start } = first;
  return suffixes.reduce<Expression>((base, suffix) => {
    if (suffix.kind === "otherExpression") return { ...suffix, start };
    return suffix.kind === "cast" ? { ...suffix, start, operand: base } : { ...suffix, start, base };
  }, first);
}

export function keywordCall(
  name: string,
  args: readonly (Expression | null)[],
): Pick<Call, "name" | "args" | "keywordForm"> {
  return { name: [name], args: args.filter((arg) => arg !== null), keywordForm: true };
}

export function number(negative: boolean, text: string): { digits: string; suffix: string } {
  const digits = text.replace(/(?:bd|[ysldf])$/i, "");
  return { digits: negative ? `-${digits}` : digits, suffix: text.slice(digits.length).toUpperCase() };
}

/** An interval's amount may have one sign before its quotes and another inside. */
export function signed(sign: string | null, amount: string): string {
  if (sign !== "-") return amount;
  return amount.startsWith("-") ? amount.slice(1) : `-${amount}`;
}
