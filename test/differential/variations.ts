import type { Span } from "../../src/errors.js";
import type { Expression } from "../../src/sql/ast.js";
import { parseExpression } from "../../src/sql/parse.js";
import type { DataType } from "../../src/types/data-types.js";
import { boundariesOf, OF_EVERY_TYPE } from "./awkward-values.js";
import { digest } from "./random.js";

export function tryParse(text: string): Expression | undefined {
  try {
    return parseExpression(text);
  } catch {
    return undefined;
  }
}

/** The nearest expressions inside a node, in the order written. A call gives only its arguments. */
export function operandsOf(node: Expression): Expression[] {
  const within = (part: unknown): Expression[] => {
    if (typeof part !== "object" || part === null) return [];
    if (!("kind" in part)) return Object.values(part).flatMap(within);
    return part.kind === "query" ? [] : [part as Expression];
  };
  return (node.kind === "call" ? [...node.args] : Object.values(node).flatMap(within)).sort(
    (a, b) => a.start - b.start,
  );
}

const allNodes = (node: Expression): Expression[] => [node, ...operandsOf(node).flatMap(allNodes)];

/** The outermost use of the entry; failing that, the whole expression. */
function useOf(root: Expression, names: readonly string[]): Expression {
  const nameOf = (node: Expression): string =>
    node.kind === "call" ? node.name.join(".").toLowerCase() : "operator" in node ? node.operator : node.kind;
  return allNodes(root).find((node) => names.includes(nameOf(node))) ?? root;
}

const splice = (text: string, { start, end }: Span, replacement: string): string =>
  text.slice(0, start) + replacement + text.slice(end);

export interface Variations {
  /** The same call under each synonym. */
  readonly synonyms: string[];
  readonly boundaries: string[];
  /** Other types, and other numbers of arguments. */
  readonly misuses: string[];
}

export async function variationsOf(
  text: string,
  names: readonly string[],
  typeOf: (expression: string) => Promise<DataType | undefined>,
): Promise<Variations> {
  const result: Variations = { synonyms: [], boundaries: [], misuses: [] };
  const root = tryParse(text);
  if (!root) return result;
  const use = useOf(root, names);
  const operands = operandsOf(use);
  for (const operand of operands) {
    if (operand.kind === "lambda" || operand.kind === "star") continue;
    // The space keeps a minus sign from making a comment of the one before it.
    const put = (value: string): string => splice(text, operand, text[operand.start - 1] === "-" ? ` ${value}` : value);
    const type = await typeOf(text.slice(operand.start, operand.end));
    result.boundaries.push(...(type ? boundariesOf(type) : ["NULL"]).map(put));
    result.misuses.push(...OF_EVERY_TYPE.map(put));
  }
  if (use.kind === "call" && !use.keywordForm) {
    const open = text.indexOf("(", use.start);
    const words = names.filter((name) => /^\w+$/.test(name) && names.includes(use.name.join(".").toLowerCase()));
    result.synonyms.push(...words.map((name) => splice(text, { start: use.start, end: open }, name)));
    const end = operands.at(-1)?.end ?? open + 1;
    const extras = ["1", "'a'"].map((extra) => (operands.length > 0 ? `, ${extra}` : extra));
    result.misuses.push(...extras.map((extra) => splice(text, { start: end, end }, extra)));
    result.misuses.push(splice(text, { start: operands.at(-2)?.end ?? open + 1, end }, ""));
  }
  return result;
}

const LITERALS = ["null", "boolean", "string", "number", "typedLiteral", "interval", "intervalRange"];

export function isPlainValue(node: Expression): boolean {
  if (LITERALS.includes(node.kind)) return true;
  const builds = node.kind === "call" && /^(array|map|named_struct)$/i.test(node.name.join("."));
  return (builds || node.kind === "cast") && operandsOf(node).every(isPlainValue);
}

export interface OnColumns {
  readonly expression: string;
  readonly inputs: Record<string, string>;
}

/** The expression with its values moved to columns: all of them, and only the first, as some must be constants. */
export function onColumns(text: string, names: readonly string[]): OnColumns[] {
  const root = tryParse(text);
  if (!root) return [];
  const valuesIn = (node: Expression): Expression[] =>
    operandsOf(node).flatMap((operand) => (isPlainValue(operand) ? [operand] : valuesIn(operand)));
  // A bare unit, as in extract(YEAR FROM x), is a string in the tree only.
  const values = valuesIn(useOf(root, names)).filter(
    (value) => value.kind !== "string" || /^r?['"]/i.test(text.slice(value.start)),
  );
  const move = (moved: readonly Expression[]): OnColumns => {
    const inputs: Record<string, string> = {};
    const expression = moved.reduceRight((rest, value) => {
      const sql = text.slice(value.start, value.end);
      const name = `c${digest(sql).slice(0, 6)}`;
      inputs[name] = sql;
      return splice(rest, value, name);
    }, text);
    return { expression, inputs };
  };
  return [values, values.slice(0, 1)].slice(0, values.length).map(move);
}
