import { quoteName } from "../../types/data-types.js";
import { stringLiteral } from "../../types/literal.js";
import { nameOfCall } from "../aggregates.js";
import type { Expression } from "../ast.js";
import { insertAt, type Piece, replace, type Splice } from "../splice.js";
import { isName, nameOf, stringOf, tokenize } from "../tokens.js";
import { type AnyNode, nodesOfKind, walk } from "../walk.js";

// Spark has `value:path` only for variants. Databricks has it for JSON text too, where it gives text.
// Which it is, is told from names. A wrong guess is a type error on either engine, never a wrong answer.

type Path = Extract<Expression, { kind: "variantPath" }>;

const MAKES_VARIANT = /^((try_)?parse_json|to_variant_object)$/;
const PASSES_ON =
  /^(coalesce|nvl|ifnull|if|(first|last|any|nth)(_value)?|lag|lead|(max|min)_by|get|(try_)?element_at|(pos)?explode(_outer)?|array|collect_list|array_agg|filter)$/;

function isVariant(node: Expression, names: ReadonlySet<string>): boolean {
  const holds = (part: Expression | undefined): boolean => part !== undefined && isVariant(part, names);
  switch (node.kind) {
    case "column":
    case "field":
      return names.has([node.name].flat().at(-1)?.toLowerCase() ?? "");
    case "index":
    case "variantPath":
      return holds(node.base);
    case "parentheses":
      return holds(node.inner);
    case "cast":
      return /\bvariant\b/i.test(node.type.text);
    case "case":
      return node.arms.some(({ result }) => holds(result)) || holds(node.otherwise);
    case "call": {
      const [name, last] = [nameOfCall(node), node.args.at(-1)];
      const namesType = last?.kind === "string" && /\bvariant\b/i.test(last.value);
      if (/^(from_json|(try_)?variant_get)$/.test(name))
        return namesType || (name !== "from_json" && node.args.length === 2);
      return MAKES_VARIANT.test(name) || (PASSES_ON.test(name) && node.args.some(holds));
    }
    default:
      return false;
  }
}

/** Adds the names that a statement gives to variants to those that its tables have. */
function variantNames(tree: AnyNode, known: ReadonlySet<string>): Set<string> {
  const names = new Set(known);
  const given: [names: readonly string[], value: Expression][] = [];
  walk(tree, (node) => {
    if (node.kind === "select")
      for (const { alias, aliases, expression } of node.items) given.push([aliases ?? [alias ?? ""], expression]);
    else if (node.kind === "lateralView") given.push([node.columns, node.generator]);
    else if (node.kind === "tableFunction" && /^variant_explode/i.test(node.name.join())) names.add("value");
    else if (node.kind === "call" && node.args[0])
      for (const arg of node.args) if (arg.kind === "lambda") given.push([arg.parameters, node.args[0]]);
  });
  for (let size = -1; size < names.size; ) {
    size = names.size;
    for (const [aliases, value] of given)
      if (isVariant(value, names)) for (const alias of aliases) names.add(alias.toLowerCase());
  }
  return names;
}

/** The path as get_json_object takes it, its keys, and those of them whose case does not count. */
function readPath(written: string) {
  const [keys, caseless]: [string[], string[]] = [[], []];
  let path = "$";
  for (const token of tokenize(written.slice(1))) {
    const key = token.kind === "string" ? stringOf(token) : isName(token) ? nameOf(token) : undefined;
    if (token.kind === "number" || token.key === "*") path += `[${token.text}]`;
    if (key === undefined) continue;
    path += /[.[*]/.test(key) ? `['${key}']` : `.${key}`;
    keys.push(key);
    if (token.kind !== "string") caseless.push(key);
  }
  return { path, keys, caseless };
}

function extraction({ base, path: written }: Path): Piece[] {
  const { path, caseless } = readPath(written);
  const lookUp = (json: readonly Piece[]): Piece[] => ["get_json_object(", ...json, `, ${stringLiteral(path)})`];
  const text: Piece[] = [{ start: base.start, end: base.end }];
  // get_json_object minds case, so where it finds nothing the text's keys are respelt as the path has them.
  const respellings = caseless.map((key) => {
    const pattern = `(?i)"${key.replace(/[^\w\s\u0080-\uffff]/g, "\\$&")}"(?=\\s*:)`;
    return `, ${stringLiteral(pattern)}, ${stringLiteral(`"${key.replace(/[$\\]/g, "\\$&")}"`)})`;
  });
  const respelt = ["regexp_replace(".repeat(caseless.length), ...text, ...respellings];
  if (caseless.length === 0 || path.includes("[*]")) return lookUp(respelt);
  return ["coalesce(", ...lookUp(text), ", ", ...lookUp(respelt), ")"];
}

export const hasPaths = (tree: AnyNode): boolean => nodesOfKind(tree, "variantPath").length > 0;

/** Rewrites the innermost paths into text. `variants` are the tables' columns and fields of that type, in lower case. */
export function withoutTextPaths(tree: AnyNode, variants: ReadonlySet<string>, namesItems = true): Splice[] {
  const names = variantNames(tree, variants);
  const inText = (node: AnyNode): Path[] =>
    nodesOfKind(node, "variantPath").filter(({ base }) => !isVariant(base, names));
  const paths = inText(tree).filter(({ base }) => inText(base).length === 0);
  const items = namesItems ? nodesOfKind(tree, "select").flatMap((select) => select.items) : [];
  const aliases = items.flatMap(({ expression, alias, aliases, end }) => {
    const path = paths.find((path) => path === (expression.kind === "cast" ? expression.operand : expression));
    const name = path && (alias ?? aliases) === undefined ? readPath(path.path).keys.at(-1) : undefined;
    return name === undefined ? [] : [insertAt(end, ` AS ${quoteName(name)}`)];
  });
  return [...paths.map((path) => replace(path, ...extraction(path))), ...aliases];
}
