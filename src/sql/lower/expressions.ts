import type {
  Call,
  Expression,
  FrameBound,
  Literal,
  NamedExpression,
  SortOrder,
  TypeName,
} from "../../logical/expressions.js";
import type { Origin, Unsupported } from "../../logical/node.js";
import type { Operator } from "../../logical/operators.js";
import type * as ast from "../ast.js";

type Of<Kind> = Extract<ast.Expression, { kind: Kind }>;

const UNARY = { "-": "negative", "+": "positive", "~": "~", not: "not" };
const SYNONYMS: Partial<Record<ast.BinaryOperator, string>> = { "||": "concat", "==": "=", "<>": "=", "!=": "=" };
/** Spark checks a variant's path with one parser and reads it with another. They agree on these. */
const PLAIN_PATH = /^\$(\.[\p{L}\d_]+|\['[^'\\*]+'\]|\[\d{1,9}\])+$/u;

export const unsupported = (construct: string, origin: Origin): Unsupported => ({
  kind: "unsupported",
  origin,
  construct,
});

export const lowerType = (node: ast.TypeNode): TypeName => ({ text: node.text, origin: node });

const literal = (value: Literal, origin: Origin): Expression => ({ kind: "literal", origin, literal: value });

const operation = (name: string, args: readonly Expression[], origin: Origin): Expression => ({
  kind: "operation",
  origin,
  name,
  args,
});

const negatedIf = (negated: boolean, test: Expression): Expression =>
  negated ? operation("not", [test], test.origin) : test;

/** The cells of `(a, b)`, or the one value of anything else. */
export const cellsOf = (row: Expression): Expression[] =>
  row.kind === "struct" ? row.items.map((item) => item.expression) : [row];

/** Lowers the expressions of one SELECT, which share its WINDOW clause. */
export class ExpressionLowering {
  constructor(
    private readonly lowerQuery: (query: ast.Query) => Operator,
    private readonly windows: readonly ast.NamedWindow[] = [],
  ) {}

  readonly expression = (node: ast.Expression): Expression => {
    const { expression: lower } = this;
    const origin: Origin = node;
    switch (node.kind) {
      case "column":
        return { kind: "column", origin, name: node.name };
      case "star":
        return { kind: "star", origin, qualifier: node.qualifier, except: node.except };
      case "call":
        return this.call(node);
      case "parentheses":
        return lower(node.inner);
      case "field":
        return { kind: "field", origin, base: lower(node.base), name: node.name };
      case "index":
        return { kind: "index", origin, base: lower(node.base), index: lower(node.index) };
      case "variantPath":
        if (!PLAIN_PATH.test(node.path)) return unsupported("the : operator with this path", origin);
        return operation(":", [lower(node.base), literal({ kind: "string", value: node.path }, origin)], origin);
      case "unary":
        return operation(UNARY[node.operator], [lower(node.operand)], origin);
      case "binary":
        return this.binary(node);
      case "is":
        return this.isTest(node);
      case "distinctFrom":
        return negatedIf(!node.negated, operation("<=>", [node.left, node.right].map(lower), origin));
      case "between":
        return negatedIf(node.negated, operation("between", [node.operand, node.low, node.high].map(lower), origin));
      case "inList":
        return negatedIf(node.negated, operation("in", [node.operand, ...node.list].map(lower), origin));
      case "inQuery": {
        const [values, query] = [cellsOf(lower(node.operand)), this.lowerQuery(node.query)];
        return negatedIf(node.negated, { kind: "inSubquery", origin, values, query });
      }
      case "like":
        return this.like(node);
      case "case": {
        const arms = node.arms.map(({ when, result }) => ({ when: lower(when), result: lower(result) }));
        const [operand, otherwise] = [node.operand, node.otherwise].map(this.optional);
        return { kind: "case", origin, operand, arms, otherwise };
      }
      case "cast":
        return {
          kind: "cast",
          origin,
          operand: lower(node.operand),
          type: lowerType(node.type),
          lenient: node.lenient,
        };
      case "struct":
        return { kind: "struct", origin, items: node.items.map(this.item), keyword: node.keyword };
      case "lambda":
        return { kind: "lambda", origin, parameters: node.parameters, body: lower(node.body) };
      case "subquery":
        return { kind: "scalarSubquery", origin, query: this.lowerQuery(node.query) };
      case "exists":
        return { kind: "exists", origin, query: this.lowerQuery(node.query) };
      case "parameter":
        return unsupported("a parameter in this place", origin);
      case "otherExpression":
        return unsupported(node.construct, origin);
      default:
        return literal(node, origin);
    }
  };

  readonly optional = (node: ast.Expression | undefined): Expression | undefined => node && this.expression(node);

  readonly item = (node: ast.SelectItem): NamedExpression => ({
    origin: node,
    expression: this.expression(node.expression),
    alias: node.alias,
    aliases: node.aliases,
  });

  /** A key of GROUP BY or ORDER BY, where an int stands for a column (Spark's replaceIntegerLiteralWithOrdinal). */
  readonly key = (node: ast.Expression): Expression => {
    const key = this.expression(node);
    if (key.kind !== "literal" || key.literal.kind !== "number") return key;
    const { digits, suffix } = key.literal;
    const isInt = suffix === "" && /^-?\d+$/.test(digits) && Number(digits) === (Number(digits) | 0);
    return isInt ? { kind: "ordinal", origin: key.origin, position: Number(digits) } : key;
  };

  sortOrder(node: ast.SortItem, lower = this.expression): SortOrder {
    const descending = node.direction === "desc";
    const nullsFirst = node.nulls ? node.nulls === "first" : !descending;
    return { origin: node, expression: lower(node.expression), descending, nullsFirst };
  }

  /** A call with no clauses after its arguments. */
  plainCall(node: Pick<ast.Call, "name" | "args"> & Origin): Call {
    return {
      kind: "call",
      origin: node,
      name: node.name.join(".").toLowerCase(),
      args: node.args.map(this.expression),
    };
  }

  private call(node: ast.Call): Expression {
    const { keywordForm, trimSide, distinct, nulls } = node;
    const spec = typeof node.over === "string" ? this.namedWindow(node.over) : node.over;
    if (node.over !== undefined && !spec) return unsupported(`the window ${node.over}`, node);
    const bound = (written: ast.FrameBound): FrameBound =>
      written.side === "current" ? written : { side: written.side, offset: this.optional(written.offset) };
    const over = spec && {
      partitionBy: spec.partitionBy.map(this.expression),
      orderBy: spec.orderBy.map((key) => this.sortOrder(key)),
      frame: spec.frame && { unit: spec.frame.unit, from: bound(spec.frame.from), to: bound(spec.frame.to) },
    };
    const [filter, withinGroup] = [this.optional(node.filter), node.withinGroup?.map((key) => this.sortOrder(key))];
    return { ...this.plainCall(node), keywordForm, trimSide, distinct, nulls, filter, withinGroup, over };
  }

  private namedWindow(name: string): ast.WindowSpec | undefined {
    const [window, other] = this.windows.filter((each) => each.name.toLowerCase() === name.toLowerCase());
    return window?.name === name && !other && typeof window.spec === "object" ? window.spec : undefined;
  }

  private binary(node: Of<"binary">): Expression {
    // A loop, because a chain of a thousand additions leans a thousand deep.
    const chain: Of<"binary">[] = [];
    let first: ast.Expression = node;
    for (; first.kind === "binary"; first = first.left) chain.push(first);
    return chain.reduceRight((left, link) => {
      const { operator, right } = link;
      const applied = operation(SYNONYMS[operator] ?? operator, [left, this.expression(right)], link);
      return negatedIf(operator === "<>" || operator === "!=", applied);
    }, this.expression(first));
  }

  private isTest(node: Of<"is">): Expression {
    const { test, negated } = node;
    const operand = this.expression(node.operand);
    if (test === "unknown") return { kind: "isUnknown", origin: node, operand, negated };
    if (test === "null") return operation(negated ? "isnotnull" : "isnull", [operand], node);
    const truth = literal({ kind: "boolean", value: test === "true" }, node);
    return negatedIf(negated, operation("<=>", [operand, truth], node));
  }

  private like(node: Of<"like">): Expression {
    const { operator: name, negated, quantifier } = node;
    const [operand, patterns] = [this.expression(node.operand), node.patterns.map(this.expression)];
    if (quantifier) return { kind: "likeEach", origin: node, name, operand, patterns, negated, needs: quantifier };
    const escapes = node.escape === undefined ? [] : [literal({ kind: "string", value: node.escape }, node)];
    return negatedIf(negated, operation(name, [operand, ...patterns, ...escapes], node));
  }
}
