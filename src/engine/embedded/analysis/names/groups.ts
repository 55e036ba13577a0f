import type { NamedExpression } from "../../../../logical/expressions.js";
import type { Origin } from "../../../../logical/node.js";
import type { Expr } from "../../expressions/expression.js";
import type { Column, Plan } from "../../plan/plan.js";
import type { Scope, VisibleColumn } from "./scope.js";

/** A column of a select list. One that passes a column through unrenamed keeps its id and qualifier. */
export interface Item {
  readonly column: VisibleColumn;
  readonly expr: Expr;
  readonly node: NamedExpression;
}

export interface Generator {
  /** An array with a struct for each row. */
  readonly rows: Expr;
  readonly columns: readonly Column[];
}

export interface SelectList {
  readonly items: readonly Item[];
  readonly generators: readonly Generator[];
}

export interface GroupingKeys {
  /** No two alike. */
  readonly keys: readonly Expr[];
  /** Each set holds places in `keys`. */
  readonly sets?: readonly (readonly number[])[] | undefined;
  /** By GROUP BY ALL. */
  readonly inferred?: boolean;
}

/** An aggregate's parts, resolved against its input. */
export interface Groups {
  readonly input: Plan;
  readonly scope: Scope;
  readonly list: SelectList;
  readonly grouping: GroupingKeys;
  readonly having?: { readonly condition: Expr; readonly origin: Origin };
}
