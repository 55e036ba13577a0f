import { cellText } from "../../../table/cell-text.js";
import { typeText } from "../../../types/data-types.js";
import { UTC } from "../../../types/zone.js";
import type { Aggregation, Expr, SortKey } from "../expressions/expression.js";
import { type Column, type Computed, inputsOf, type Plan } from "./plan.js";
import { countUses, subqueriesOf } from "./properties.js";

/** Past this, an expression's parts are left out. They may be shared, so that the whole would never end. */
const MAX_DEPTH = 12;

/** Numbers columns and plans in the order met, so that one plan always prints the same. */
class Printer {
  private readonly columns = new Map<number, number>();
  private readonly labels = new Map<Plan, number>();
  private readonly printed = new Set<Plan>();

  constructor(private readonly uses: ReadonlyMap<Plan, number>) {}

  lines(plan: Plan, indent: string, isSubquery = false): string[] {
    const label = isSubquery || (this.uses.get(plan) ?? 0) > 1 ? `${this.label(plan)} ` : "";
    if (this.printed.has(plan)) return [`${indent}${label}as above`];
    this.printed.add(plan);
    return [
      `${indent}${label}${this.heading(plan)}`.trimEnd(),
      ...inputsOf(plan).flatMap((input) => this.lines(input, `${indent}  `)),
      ...subqueriesOf(plan).flatMap((subquery) => this.lines(subquery.plan, `${indent}  `, true)),
    ];
  }

  private label(plan: Plan): string {
    if (!this.labels.has(plan)) this.labels.set(plan, this.labels.size + 1);
    return `[${this.labels.get(plan)}]`;
  }

  private heading(plan: Plan): string {
    const typed = (): string => plan.output.map((each) => `${this.column(each)} ${typeText(each.type)}`).join(", ");
    switch (plan.kind) {
      case "rows":
      case "native":
        return `${plan.files ? "files" : plan.given ? "given" : plan.kind} ${typed()}`;
      case "project":
      case "windows":
        return `${plan.kind} ${this.items(plan.items)}`;
      case "filter":
        return `filter ${this.list(plan.conditions)}`;
      case "join":
        return `${plan.lateral ? "lateral " : ""}${plan.type} join ${this.list(plan.conditions)}`;
      case "aggregate":
        return `aggregate by (${plan.keys.map((key) => this.column(key)).join(", ")}) ${this.items(plan.items)}`;
      case "unnest":
        return `unnest ${this.column(plan.array)} as ${this.column(plan.element)}`;
      case "setOperation":
        return `${plan.operator}${plan.all ? " all" : ""} ${typed()}`;
      case "sort":
        return `sort ${this.keys(plan.keys)}`;
      case "limit":
        return `limit ${plan.count ?? "all"}${plan.offset > 0 ? ` offset ${plan.offset}` : ""}`;
    }
  }

  private column({ id, name }: Pick<Column, "id" | "name">): string {
    if (!this.columns.has(id)) this.columns.set(id, this.columns.size + 1);
    return `${name}#${this.columns.get(id)}`;
  }

  private items(items: readonly Computed[]): string {
    const text = ({ column, expr }: Computed): string =>
      expr.kind === "column" && expr.id === column.id
        ? this.column(column)
        : `${this.expr(expr)} as ${this.column(column)}`;
    return items.map(text).join(", ");
  }

  private keys(keys: readonly SortKey[]): string {
    const text = ({ expr, descending, nullsFirst }: SortKey): string =>
      `${this.expr(expr)}${descending ? " desc" : ""}${nullsFirst === descending ? ` nulls ${nullsFirst ? "first" : "last"}` : ""}`;
    return keys.map(text).join(", ");
  }

  private list(exprs: readonly Expr[], depth = 0): string {
    return depth > MAX_DEPTH ? "…" : exprs.map((expr) => this.expr(expr, depth)).join(", ");
  }

  private expr(expr: Expr, depth = 0): string {
    switch (expr.kind) {
      case "constant":
        return expr.value === null
          ? "null"
          : expr.type.kind === "string"
            ? JSON.stringify(expr.value)
            : cellText(expr.value, expr.type, UTC);
      case "column":
        return `${expr.outer ? "outer " : ""}${this.column({ id: expr.id, name: expr.text ?? "" })}`;
      case "variable":
        return expr.text ?? "parameter";
      case "subquery":
        return `${expr.form}${this.label(expr.plan)}${expr.args.length > 0 ? `(${this.list(expr.args, depth + 1)})` : ""}`;
      case "aggregation":
        return this.aggregation(expr, depth);
      case "operation": {
        const name = expr.role === "cast" ? typeText(expr.type) : (expr.written?.name ?? expr.role ?? "step");
        return `${name}(${this.list(expr.args, depth + 1)})`;
      }
    }
  }

  private aggregation({ name, args, distinct, filter, window }: Aggregation, depth: number): string {
    const call = `${name}(${distinct ? "distinct " : ""}${this.list(args, depth + 1)})`;
    const over = window && `partition by (${this.list(window.partitionBy)}) order by (${this.keys(window.orderBy)})`;
    return [call, filter && `where ${this.expr(filter)}`, over, window?.frame].filter(Boolean).join(" ");
  }
}

/** A line for each operator, with its inputs and then its subqueries indented under it. */
export const printPlan = (plan: Plan): string => new Printer(countUses(plan)).lines(plan, "").join("\n");
