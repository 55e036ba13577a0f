import { BOOLEAN } from "../../../types/data-types.js";
import { canFail } from "../expressions/can-fail.js";
import type { Expr } from "../expressions/expression.js";
import { eitherOf, uncertain } from "../expressions/failures.js";
import { lazy } from "../expressions/operations.js";
import { equalitySides, hasSubquery, isJoinKey } from "../plan/conditions.js";
import type { Filter, Join, Plan } from "../plan/plan.js";
import { isCorrelated, outerColumns, subqueriesIn } from "../plan/properties.js";
import { type Demand, demanded, type Emitter, selectList } from "./emitter.js";
import { alsoReading } from "./operator-sql.js";

const JOINS = {
  inner: "JOIN",
  left: "LEFT JOIN",
  right: "RIGHT JOIN",
  full: "FULL JOIN",
  semi: "SEMI JOIN",
  anti: "ANTI JOIN",
};

const joinsColumns = (condition: Expr): boolean =>
  !canFail(condition) &&
  (equalitySides(condition)?.every(
    (side) => side.kind !== "constant" && !(side.kind === "operation" && side.foldable),
  ) ??
    false);

/** Conditions tried in turn, so that one can guard the next. An error is sure only on a row that passes the others. */
function allOf(conditions: readonly Expr[]): Expr {
  return lazy(BOOLEAN, conditions, (thunks) => {
    let failure: unknown;
    let passes = true;
    for (const thunk of thunks) {
      try {
        const value = thunk();
        passes &&= value === true;
        if (value === false) break;
      } catch (error) {
        failure = failure ? eitherOf(failure, error) : error;
      }
    }
    if (failure) throw passes ? failure : uncertain(failure);
    return passes;
  });
}

export function filterSql(emitter: Emitter, plan: Filter, demand: Demand): string {
  // Spark turns a subquery into a join that comes after the plain conditions.
  const [plain, joined] = [plan.conditions.filter((each) => !hasSubquery(each)), plan.conditions.filter(hasSubquery)];
  // DuckDB computes what IN looks for before it tries a condition in JavaScript.
  if (plain.some(canFail) && subqueriesIn(joined).some(canFail))
    return filterSql(emitter, { ...plan, input: { ...plan, conditions: plain }, conditions: joined }, demand);
  const input = emitter.select(plan.input, { ...alsoReading(demand, plan.conditions), allRows: false });
  const conditions = [...plain, ...joined];
  const firstFallible = conditions.findIndex(canFail);
  // What is written after a condition that may fail cannot shield it, unless it is a key of the join below.
  const comesFirst = (condition: Expr, i: number): boolean =>
    firstFallible < 0 ||
    i < firstFallible ||
    (plan.input.kind === "join" && joinsColumns(condition)) ||
    tiesToOuterRow(condition);
  const tiesToOuterRow = (condition: Expr): boolean => isCorrelated(plan) && joinsColumns(condition);
  const writer = emitter.writer(demand, demand.allRows);
  // Only false ends an AND in Spark's interpreter, so a guard that is null shields nothing.
  const isGuard = (condition: Expr, i: number): boolean =>
    i < firstFallible && !hasSubquery(condition) && !comesFirst(condition, Infinity);
  const where = conditions.flatMap((condition, i) => {
    if (!comesFirst(condition, i)) return [];
    return isGuard(condition, i) ? `(${writer.write(condition)}) IS NOT FALSE` : writer.write(condition);
  });
  const rest = conditions.filter((condition, i) => !comesFirst(condition, i) || isGuard(condition, i));
  const list = selectList(demanded(plan.output, demand));
  const from = `FROM (${input})${where.length > 0 ? ` WHERE ${where.join(" AND ")}` : ""}`;
  if (rest.length === 0) return `SELECT ${list} ${from}`;
  // The offset keeps DuckDB from trying the condition on rows that were dropped below. It is lost on a correlated query.
  const sql = `SELECT ${list} FROM (SELECT * ${from}${isCorrelated(plan) ? "" : " OFFSET 0"}) WHERE ${writer.write(allOf(rest))}`;
  return demand.allRows ? sql : emitter.stage(plan, sql);
}

export function joinSql(emitter: Emitter, plan: Join, demand: Demand): string {
  const sql = `SELECT ${selectList(demanded(plan.output, demand))} FROM ${joinedTables(emitter, plan, demand)}`;
  const mayFail = plan.conditions.some((condition) => canFail(condition) && !isJoinKey(plan, condition));
  return mayFail && !demand.allRows ? emitter.stage(plan, sql) : sql;
}

const isPlainInner = (plan: Plan): plan is Join =>
  plan.kind === "join" && plan.type === "inner" && !plan.lateral && !plan.conditions.some(canFail);

/** DuckDB picks the order of inner joins only if they stand in one FROM. As written, some would be cross products. */
function joinedTables(emitter: Emitter, plan: Join, demand: Demand): string {
  const needed = alsoReading(demand, [...plan.conditions, ...(plan.lateral ? outerColumns(plan.right) : [])]);
  const ofLeft = { ...needed, allRows: demand.allRows && plan.type === "left" };
  const left = isPlainInner(plan.left)
    ? joinedTables(emitter, plan.left, ofLeft)
    : `(${emitter.select(plan.left, ofLeft)})`;
  const right = emitter.select(plan.right, { ...needed, allRows: false });
  const writer = emitter.writer(demand, false);
  const keys = plan.conditions.filter((condition) => isJoinKey(plan, condition));
  const rest = plan.conditions.filter((condition) => !keys.includes(condition));
  const on = [
    ...keys.map((key) => (key.kind === "operation" ? writer.native(key) : writer.write(key))),
    ...(rest.some(canFail) ? [allOf(rest)] : rest).map((condition) => writer.write(condition)),
  ];
  const lateral = plan.lateral ? "LATERAL " : "";
  return `${left} ${JOINS[plan.type]} ${lateral}(${right}) ON ${on.join(" AND ") || "true"}`;
}
