import { childrenOf, contains, type Expr, type Role, roleOf } from "../expressions/expression.js";
import { remembered } from "../expressions/remembered.js";
import { inputsOf, type Plan, type RowsRequest } from "./plan.js";
import { columnsRead, subqueriesOf } from "./properties.js";

/** What every use of a plan asks of its columns, by id. A reader of files needs it, as Spark parses only these. */
export interface Needs {
  /** Spark's optimizer cannot prune them. */
  readonly sure: ReadonlySet<number>;
  /** A condition reads them. */
  readonly tested: ReadonlySet<number>;
  /** A condition that may hold for null reads them. */
  readonly nullTested: ReadonlySet<number>;
}

const NOTHING: Needs = { sure: new Set(), tested: new Set(), nullTested: new Set() };

/** The ids of the columns that Spark must compute in order to evaluate the expressions. */
export function columnsSurelyRead(exprs: readonly Expr[]): number[] {
  const reached = new Set(exprs);
  for (const expr of reached) {
    if (expr.kind === "operation" && expr.evaluates !== "none") {
      for (const arg of expr.evaluates === "all" ? expr.args : expr.args.slice(0, 1)) reached.add(arg);
    }
  }
  return [...reached].flatMap((expr) => (expr.kind === "column" ? [expr.id] : []));
}

const NULL_INTOLERANT = new Set<Role | undefined>(["=", "<", "<=", ">", ">=", "in", "like", "between", "isNotNull"]);

const isTest = (expr: Expr): boolean => expr.kind === "operation" && expr.type.kind === "boolean";

const rejectsNull = (condition: Expr): boolean =>
  NULL_INTOLERANT.has(roleOf(condition)) && !childrenOf(condition).some((arg) => contains(arg, isTest));

function needsOfInput(plan: Plan, input: Plan, { sure, tested, nullTested }: Needs): Needs {
  if (plan.kind === "setOperation") {
    const alike = (ids: ReadonlySet<number>): Set<number> =>
      new Set(input.output.flatMap(({ id }, i) => (ids.has(plan.output[i]?.id ?? 0) ? [id] : [])));
    return { sure: alike(sure), tested: alike(tested), nullTested: alike(nullTested) };
  }
  const items = "items" in plan ? plan.items : [];
  const behind = (ids: ReadonlySet<number>): Expr[] =>
    items.flatMap(({ column, expr }) => (ids.has(column.id) ? [expr] : []));
  // Spark may answer a count without reading what is counted.
  const computed = behind(sure).filter((expr) => expr.kind !== "aggregation" || expr.name !== "count");
  const read = columnsSurelyRead(computed.flatMap((expr) => (expr.kind === "aggregation" ? expr.args : [expr])));
  const conditions = "conditions" in plan ? plan.conditions : [];
  const keepingNull = conditions.filter((each) => !rejectsNull(each));
  const own = new Set(input.output.map(({ id }) => id));
  const ofInput = (ids: readonly number[]): Set<number> => new Set(ids.filter((id) => own.has(id)));
  return {
    sure: ofInput([...sure, ...read]),
    tested: ofInput([...tested, ...columnsRead([...behind(tested), ...conditions])]),
    nullTested: ofInput([...nullTested, ...columnsRead([...behind(nullTested), ...keepingNull])]),
  };
}

const columnNeeds: (root: Plan) => ReadonlyMap<Plan, Needs> = remembered((root) => {
  const needs = new Map<Plan, Needs>([[root, { ...NOTHING, sure: new Set(root.output.map(({ id }) => id)) }]]);
  const pending = new Set([root]);
  const ask = (plan: Plan, more: Needs): void => {
    const old = needs.get(plan) ?? more;
    const sure = new Set([...old.sure].filter((id) => more.sure.has(id)));
    const nullTested = new Set([...old.nullTested, ...more.nullTested]);
    const tested = new Set([...old.tested, ...more.tested]);
    const grew = tested.size > old.tested.size || nullTested.size > old.nullTested.size;
    if (!needs.has(plan) || sure.size < old.sure.size || grew) pending.add(plan);
    needs.set(plan, { sure, tested, nullTested });
  };
  for (const plan of pending) {
    pending.delete(plan);
    for (const input of inputsOf(plan)) ask(input, needsOfInput(plan, input, needs.get(plan) ?? NOTHING));
    for (const subquery of subqueriesOf(plan)) ask(subquery.plan, NOTHING);
  }
  return needs;
});

/** What a statement asks of one of its leaves. It is worked out only for a leaf that wants to know. */
export const requestFor = (root: Plan, leaf: Plan, used: ReadonlySet<number>) => (): RowsRequest => {
  const { sure, tested, nullTested } = columnNeeds(root).get(leaf) ?? NOTHING;
  const among = (ids: ReadonlySet<number>): Set<number> =>
    new Set(leaf.output.flatMap(({ id }, index) => (used.has(id) && ids.has(id) ? [index] : [])));
  return { used: among(used), sure: among(sure), tested: among(tested), nullTested: among(nullTested) };
};
