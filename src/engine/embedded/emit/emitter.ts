import { BOOLEAN } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";
import type { Column, Plan, ViewUse } from "../plan/plan.js";
import { countUses, heightOf, isCorrelated } from "../plan/properties.js";
import { columnName, ExpressionWriter, sortedAs } from "./expression-sql.js";
import { operatorSql } from "./operator-sql.js";
import type { Runtime } from "./runtime.js";

/** DuckDB plans deeply nested queries in more than linear time, so a deeper part is computed apart. */
const MAX_DEPTH = 24;

/** What the rest of the query asks of a plan. */
export interface Demand {
  /** The ids of the columns that are read. */
  readonly read: ReadonlySet<number>;
  /** Those that Spark is sure to compute, if `allRows`. */
  readonly sure: ReadonlySet<number>;
  /** Nothing above drops a row, so Spark cannot skip one. */
  readonly allRows: boolean;
  readonly views: readonly ViewUse[];
  readonly depth: number;
}

export function wholeOf(plan: Plan, sure: boolean, views: readonly ViewUse[] = []): Demand {
  const read = new Set(plan.output.map((column) => column.id));
  return { read, sure: read, allRows: sure, views, depth: 0 };
}

export const selectList = (items: readonly string[]): string => items.join(", ") || "NULL";

export const demanded = (columns: readonly Column[], demand: Demand): string[] =>
  columns.filter((column) => demand.read.has(column.id)).map(columnName);

/** The same columns, as keys that tell tied rows apart. */
export const tieKeys = (columns: readonly Column[], demand: Demand): string[] =>
  columns.filter((column) => demand.read.has(column.id)).map((column) => sortedAs(columnName(column), column.type));

export interface Stage {
  readonly name: string;
  readonly sql: string;
  readonly height: number;
}

let lastStage = 0;

export const newStageName = (): string => `stage${++lastStage}`;

/** Writes one plan as DuckDB statements: temporary tables that must be filled first, then a query. */
export class Emitter {
  readonly root: Plan;
  readonly runtime: Runtime;
  /** The answer could depend on an order of rows that Spark leaves open. */
  brokeTies = false;
  /** Rows did tie where one in the middle can be picked, which both ends of an order may agree on. */
  metTies = false;
  private readonly stages: Stage[] = [];
  private readonly deferred: (() => void)[] = [];
  private readonly choice: number;
  private readonly uses: ReadonlyMap<Plan, number>;
  private readonly shared = new Map<Plan, string>();

  /** `choice` is the order taken wherever Spark leaves it open: 0 rises, 1 falls, and each higher one shuffles. */
  constructor(root: Plan, runtime: Runtime, choice: number) {
    this.root = root;
    this.runtime = runtime;
    this.choice = choice;
    this.uses = countUses(root);
  }

  /** The plan as a query, and the tables that must be filled before it, in order. */
  emit(root: Plan, demand: Demand): { sql: string; stages: readonly Stage[] } {
    const sql = this.select(root, demand);
    for (let next = this.deferred.pop(); next; next = this.deferred.pop()) next();
    return { sql, stages: this.stages.sort((a, b) => a.height - b.height) };
  }

  /** A query that has at least the demanded columns, and no column that is not the plan's. */
  select(plan: Plan, demand: Demand): string {
    const standsAlone = plan.kind !== "rows" && plan.kind !== "native" && !isCorrelated(plan);
    if (standsAlone && (this.uses.get(plan) ?? 0) > 1) {
      const sql = this.shared.get(plan) ?? this.defer(plan, wholeOf(plan, false, demand.views));
      this.shared.set(plan, sql);
      return sql;
    }
    // A join is never cut from the filter above it, which may hold its only condition.
    if (standsAlone && demand.depth > MAX_DEPTH && plan.kind !== "join")
      return this.defer(plan, { ...demand, depth: 0 });
    return operatorSql(this, plan, { ...demand, depth: demand.depth + 1 });
  }

  /** Has the query computed in full beforehand, so that DuckDB skips none of it. */
  stage(plan: Plan, sql: string): string {
    if (isCorrelated(plan)) return sql;
    const name = newStageName();
    this.stages.push({ name, sql, height: heightOf(plan) });
    return `SELECT * FROM ${name}`;
  }

  /** Likewise, but it is written later, which keeps the stack shallow. */
  private defer(plan: Plan, demand: Demand): string {
    const name = newStageName();
    this.deferred.push(() => this.stages.push({ name, sql: operatorSql(this, plan, demand), height: heightOf(plan) }));
    return `SELECT * FROM ${name}`;
  }

  writer(demand: Demand, sure: boolean, column?: number): ExpressionWriter {
    const subquerySql = (plan: Plan): string =>
      this.select(plan, { ...wholeOf(plan, false, demand.views), depth: demand.depth });
    return new ExpressionWriter(this.runtime, { sure, views: demand.views, column }, subquerySql);
  }

  /** The query's rows, with a look at whether any that differ in `columns` are equal in `keys`. */
  watchingTies(plan: Plan, sql: string, keys: readonly string[], columns: readonly string[]): string {
    if (this.choice !== 1 || columns.length === 0) return sql;
    if (isCorrelated(plan)) {
      this.metTies = true;
      return sql;
    }
    const peers = (parts: readonly string[]): string => `count(*) OVER (PARTITION BY ${parts.join(", ") || "NULL"})`;
    const tied = `${peers(keys)} > ${peers([...keys, ...columns])}`;
    const note = (): void => {
      this.metTies = true;
    };
    return `SELECT * FROM (${sql}) QUALIFY ${this.watcher(tied, note)}`;
  }

  get isFirstOrder(): boolean {
    return this.choice === 0;
  }

  /** SQL that is always true. It notes that the order of rows is open, if the condition turns out to hold. */
  openingOrderIf(condition: string): string {
    return this.watcher(condition, () => {
      this.brokeTies = true;
    });
  }

  private watcher(condition: string, note: () => void): string {
    const run = ([isMet]: readonly Value[]): boolean => {
      if (isMet === true) note();
      return true;
    };
    const callback = { type: BOOLEAN, inputs: [BOOLEAN], volatile: true, run };
    return this.runtime.call(callback, [condition], { sure: false, views: [] });
  }

  tieBreak(expressions: readonly string[], mayShuffle = true): string[] {
    this.brokeTies ||= expressions.length > 0;
    if (this.choice > 1 && mayShuffle && expressions.length > 0)
      return [`hash(xor(hash(${expressions.join(", ")}), ${this.choice}::UBIGINT))`];
    return expressions.map((sql) => `${sql} ${this.choice === 1 ? "DESC NULLS LAST" : "ASC NULLS FIRST"}`);
  }
}
