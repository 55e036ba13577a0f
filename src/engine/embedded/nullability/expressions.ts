import { VOID } from "../../../types/data-types.js";
import type { Nullability } from "../../engine.js";
import type { Aggregation, Expr, Operation, Subquery } from "../expressions/expression.js";
import { constant } from "../expressions/operations.js";
import type { Plan } from "../plan/plan.js";
import { AGGREGATE_RULES } from "./aggregate-rules.js";
import { argumentsOf, isImplicitCast } from "./arguments.js";
import { widened } from "./casts.js";
import { COLLECTION_RULES } from "./collection-rules.js";
import {
  anyNullable,
  fitted,
  type Maybe,
  NOT_NULL,
  nullableIf,
  UNKNOWN,
  withMetadata,
  withNullable,
} from "./nullable.js";
import type { Argument } from "./rule.js";
import { SCALAR_RULES } from "./scalar-rules.js";

const RULES = new Map(
  [...SCALAR_RULES, ...COLLECTION_RULES, ...AGGREGATE_RULES].flatMap(([rule, ...names]) =>
    names.flatMap((line) => line.split(" ")).map((name) => [name, rule] as const),
  ),
);

const LOST: Argument = { ...UNKNOWN, type: VOID, expr: constant(VOID, null) };

/** What the expressions of one operator can see. */
export interface Surroundings {
  readonly ansi: Maybe;
  column(id: number): Nullability | undefined;
  subquery(plan: Plan): readonly Nullability[];
}

/** Works out the nullability of the expressions of one operator. */
export class Expressions {
  private readonly known = new Map<Expr, Nullability>();
  /** The parameters of the lambdas around the current expression, outermost first. */
  private readonly lambdas: (readonly Nullability[])[] = [];

  constructor(private readonly around: Surroundings) {}

  of(expr: Expr): Nullability {
    const result = this.known.get(expr) ?? this.compute(expr);
    this.known.set(expr, result);
    return result;
  }

  private compute(expr: Expr): Nullability {
    const unknown = fitted(UNKNOWN, expr.type);
    switch (expr.kind) {
      case "constant":
        return expr.value === null ? nullableIf(true) : withNullable(unknown, false);
      case "column": {
        const column = this.around.column(expr.id) ?? unknown;
        return expr.metadata ? withMetadata(column, expr.metadata) : column;
      }
      case "variable": {
        const [depth = 0, place = 0] = expr.position.split(".").map(Number);
        return fitted(this.lambdas[depth]?.[place] ?? UNKNOWN, expr.type);
      }
      case "subquery":
        return fitted(this.ofSubquery(expr), expr.type);
      case "aggregation":
        return this.ofCall(expr, expr.standsFor ?? expr.name, expr.args);
      case "operation": {
        const [operand] = expr.args;
        if (expr.python) return fitted(expr.python.function.nullability, expr.type);
        if (expr.standsFor) return this.ofCall(expr, expr.standsFor, expr.args);
        if (operand && isImplicitCast(expr)) return widened(this.of(operand), operand.type, expr.type);
        return this.ofCall(expr, expr.written?.name ?? "", argumentsOf(expr));
      }
    }
  }

  private ofSubquery({ form, plan, args }: Subquery): Nullability {
    if (form === "exists") return NOT_NULL;
    const columns = this.around.subquery(plan);
    if (form === "value") return withNullable(columns[0] ?? UNKNOWN, true);
    return nullableIf(anyNullable([...args.map((arg) => this.of(arg)), ...columns]));
  }

  private ofCall({ type }: Operation | Aggregation, written: string, args: readonly (Expr | undefined)[]): Nullability {
    const [name = "", detail] = written.split(" ");
    const arg = (index: number): Argument => {
      const expr = args[index];
      return expr ? { ...this.of(expr), type: expr.type, expr } : LOST;
    };
    const result = RULES.get(name)?.({
      type,
      detail,
      ansi: this.around.ansi,
      count: args.length,
      arg,
      args: () => args.map((_, i) => arg(i)),
      lambda: (index, ...parameters) => {
        this.lambdas.push(parameters);
        const body = arg(index);
        this.lambdas.pop();
        return body;
      },
    });
    // Spark's Alias takes the metadata of a column or a struct's field, and of nothing else.
    const isColumn = name === "field" || name === "itself";
    return withMetadata(fitted(result ?? UNKNOWN, type), isColumn ? result?.metadata : undefined);
  }
}
