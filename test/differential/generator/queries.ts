import { LEGACY, type QueryCase } from "../case.js";
import type { Dice } from "./dice.js";
import { type Risk, type Sort, type Term, Terms } from "./terms.js";

/** A query or a part of FROM, and its columns. */
interface Rows {
  readonly sql: string;
  readonly columns: readonly Term[];
}

const COLUMNS = Object.entries({ a: "int", b: "int", s: "text", d: "decimal", xs: "array" } as const).map(
  ([sql, sort]): Term => ({ sql, sort }),
);
const TABLES = ["one", "one", "one", "one", "two", "two", "two", "two", "three", "three", "three", "vacant"];
const JOINS = ["", "", "", "LEFT ", "LEFT ", "RIGHT ", "FULL ", "LEFT SEMI ", "LEFT ANTI "];
const SET_OPERATORS = ["UNION ALL", "UNION ALL", "UNION", "INTERSECT", "INTERSECT ALL", "EXCEPT", "EXCEPT ALL"];
/** Aliases, which shadow the tables' columns. */
const NAMES = ["b", "a", "n", "s", "m", "d", "k"];
const RISKS: readonly Risk[] = ["none", "none", "none", "zero", "zero", "cast", "cast", "index", "overflow"];

class QueryWriter {
  readonly #dice: Dice;
  readonly #risk: Risk;
  readonly #common: Rows[] = [];
  #aliases = 0;

  constructor(dice: Dice, risk: Risk) {
    this.#dice = dice;
    this.#risk = risk;
  }

  statement(): string {
    if (!this.#dice.chance(0.15)) return this.#query(2).sql;
    const { sql, columns } = this.#query(1);
    this.#common.push({ sql: "common", columns });
    return `WITH common AS (${sql}) ${this.#query(1).sql}`;
  }

  #over(terms: readonly Term[]): Terms {
    return new Terms(this.#dice, this.#risk, terms);
  }

  #aliased({ sql, columns }: Rows): Rows {
    const alias = `t${++this.#aliases}`;
    return { sql: `${sql} ${alias}`, columns: columns.map((column) => ({ ...column, sql: `${alias}.${column.sql}` })) };
  }

  #derived({ sql, columns }: Rows): Rows {
    return this.#aliased({ sql: `(${sql})`, columns });
  }

  #table(depth: number): Rows {
    const dice = this.#dice;
    if (this.#common.length > 0 && dice.chance(0.7)) return this.#aliased(dice.pick(this.#common));
    if (depth > 0 && dice.chance(0.4)) return this.#derived(dice.chance(0.12) ? this.#pivot() : this.#query(depth - 1));
    return this.#aliased({ sql: dice.pick(TABLES), columns: COLUMNS });
  }

  #pivot(): Rows {
    const dice = this.#dice;
    const table = dice.pick(TABLES);
    const int = (sql: string): Term => ({ sql, sort: "int" });
    if (dice.chance(0.3)) {
      const sql = `SELECT * FROM ${table} UNPIVOT ${dice.pick(["", "INCLUDE NULLS "])}(n FOR k IN (a, b))`;
      return { sql, columns: [...COLUMNS.slice(2), { sql: "k", sort: "text" }, int("n")] };
    }
    const { sql, sort } = this.#over(COLUMNS.slice(1)).aggregate(true);
    return {
      sql: `SELECT b, m, n FROM (SELECT *, b AS k FROM ${table}) PIVOT (${sql.replace(/\bb\b/g, "k")} FOR a IN (1 AS m, 2 AS n))`,
      columns: [int("b"), { sql: "m", sort }, { sql: "n", sort }],
    };
  }

  #tie(left: readonly Term[], right: readonly Term[]): string {
    const dice = this.#dice;
    const sort = dice.pick<Sort>(["int", "int", "int", "text"]);
    const operator = dice.pick(["=", "=", "=", "=", "=", "<=>", "<"]);
    // A wider type on one side makes Spark cast the other.
    const widened = dice.chance(0.25) && sort === "int" ? dice.pick(["bigint", "double"]) : "";
    const key = `${this.#over(left).value(sort, 0)} ${operator} ${widened}(${this.#over(right).value(sort, 0)})`;
    return (
      key + dice.maybe(0.35, () => ` ${dice.pick(["AND", "AND", "OR"])} ${this.#over([...left, ...right]).condition()}`)
    );
  }

  #join(left: Rows, depth: number): Rows {
    const dice = this.#dice;
    if (dice.chance(0.1)) {
      const inner = this.#derived(this.#subquery(left.columns, "int", dice.chance(0.5)));
      return {
        sql: `${left.sql} ${dice.pick(["", "LEFT "])}JOIN LATERAL ${inner.sql}`,
        columns: [...left.columns, ...inner.columns],
      };
    }
    const [right, type] = [this.#table(depth), dice.pick(JOINS)];
    const hasKey = ({ columns }: Rows): boolean => columns.filter(({ sql }) => sql.endsWith(".a")).length === 1;
    const on =
      hasKey(left) && hasKey(right) && dice.chance(0.15) ? "USING (a)" : `ON ${this.#tie(left.columns, right.columns)}`;
    const columns = /SEMI|ANTI/.test(type) ? left.columns : [...left.columns, ...right.columns];
    return { sql: `${left.sql} ${type}JOIN ${right.sql} ${on}`, columns };
  }

  #from(depth: number): Rows {
    const dice = this.#dice;
    let from = this.#table(depth);
    // With one table, names need no qualifier, and so can be taken for aliases.
    if (dice.chance(0.4))
      from = { ...from, columns: from.columns.map((each) => ({ ...each, sql: each.sql.replace(/^\w+\./, "") })) };
    else for (let joins = dice.pick([0, 1, 1, 1, 2]); joins > 0; joins--) from = this.#join(from, depth);
    if (!dice.chance(0.1)) return from;
    const alias = `t${++this.#aliases}`;
    return {
      sql: `${from.sql} LATERAL VIEW ${dice.pick(["", "OUTER "])}explode(${this.#over(from.columns).value("array")}) ${alias} AS e`,
      columns: [...from.columns, { sql: `${alias}.e`, sort: "int" }],
    };
  }

  /** One column, mostly tied to the outer row. */
  #subquery(outer: readonly Term[], sort: Sort, oneRow: boolean): Rows {
    const dice = this.#dice;
    const from = this.#table(dice.pick([0, 0, 1]));
    const terms = this.#over(from.columns);
    const where = dice.chance(0.7)
      ? ` WHERE ${this.#tie(from.columns, outer)}`
      : dice.maybe(0.6, () => ` WHERE ${terms.condition()}`);
    const value = terms.value(sort);
    const total = dice.pick([`max(${value})`, `count(${value})`, "count(*)", `coalesce(sum(${value}), 0)`]);
    const having = dice.maybe(0.1, () => ` HAVING count(*) ${dice.pick(["= 0", "> 1", "< 2"])}`);
    const rest = dice.pick(["", "", "", "", " GROUP BY 1", " ORDER BY 1 LIMIT 1"]);
    const sql = `SELECT ${oneRow ? total : value} AS v FROM ${from.sql}${where}${oneRow ? having : rest}`;
    return { sql, columns: [{ sql: "v", sort }] };
  }

  #where(columns: readonly Term[]): string {
    const dice = this.#dice;
    const terms = this.#over(columns);
    if (dice.chance(0.65)) return terms.condition(dice.pick([1, 1, 2]));
    const not = dice.pick(["", "NOT "]);
    const test = dice.either(
      () => `${not}EXISTS (${this.#subquery(columns, "int", dice.chance(0.15)).sql})`,
      () => `${terms.value("int", 0)} ${not}IN (${this.#subquery(columns, "int", dice.chance(0.15)).sql})`,
      () => `${terms.value("int", 0)} ${dice.pick(["=", "<", ">="])} (${this.#subquery(columns, "int", true).sql})`,
    );
    return dice.chance(0.5) ? test : `${terms.condition(0)} ${dice.pick(["AND", "AND", "OR"])} ${test}`;
  }

  #grouping(terms: Terms): { clause: string; keys: Term[]; visible: Term[] } {
    const dice = this.#dice;
    const all = dice
      .several(0, 2, () => terms.anySort())
      .map((sort) => ({ sql: terms.value(sort, dice.pick([0, 0, 1])), sort }));
    const keys = all.filter(({ sql }, i) => !/^\d+$/.test(sql) && all.findIndex((key) => key.sql === sql) === i);
    const visible = [...keys, ...dice.several(1, 2, () => terms.aggregate())];
    if (keys.length === 0) return { clause: "", keys, visible };
    const list = keys.map((key) => key.sql).join(", ");
    if (dice.chance(0.7)) return { clause: ` GROUP BY ${list}`, keys, visible };
    const sets = dice.pick([`ROLLUP (${list})`, `CUBE (${list})`, `GROUPING SETS ((${list}), (${keys[0]?.sql}), ())`]);
    const marker: Term = { sql: dice.pick([`grouping(${keys[0]?.sql})`, "grouping_id()"]), sort: "int" };
    return { clause: ` GROUP BY ${sets}`, keys, visible: [...visible, marker] };
  }

  #select(depth: number, sorts?: readonly Sort[]): Rows & { readonly hidden: readonly Term[] } {
    const dice = this.#dice;
    const from = this.#from(depth);
    const where = dice.maybe(0.5, () => ` WHERE ${this.#where(from.columns)}`);
    const grouping = dice.chance(0.35) ? this.#grouping(this.#over(from.columns)) : undefined;
    const visible = grouping?.visible ?? from.columns;
    const terms = this.#over(visible);
    const item = (sort: Sort): Term => {
      const window = dice.chance(0.13) ? terms.window() : undefined;
      if (window && (!sorts || window.sort === sort)) return window;
      if (grouping || sort !== "int" || !dice.chance(0.1))
        return { sql: terms.value(sort, dice.pick([1, 1, 2])), sort };
      return { sql: `(${this.#subquery(visible, sort, dice.chance(0.85)).sql})`, sort };
    };
    const items = (sorts ?? dice.several(1, 3, () => (dice.chance(0.5) ? "int" : dice.pick(visible).sort))).map(item);
    const first = dice.below(NAMES.length);
    const columns = items.map(({ sort }, i) => ({ sql: NAMES[(first + i) % NAMES.length] as string, sort }));
    const distinct = dice.maybe(0.12, () => "DISTINCT ");
    const list = items.map(({ sql }, i) => `${sql} AS ${columns[i]?.sql}`).join(", ");
    const having = dice.maybe(grouping ? 0.4 : 0, () => ` HAVING ${this.#over([...visible, ...columns]).condition()}`);
    const sql = `SELECT ${distinct}${list} FROM ${from.sql}${where}${grouping?.clause ?? ""}${having}`;
    return { sql, columns, hidden: distinct ? [] : visible };
  }

  #query(depth: number): Rows {
    const dice = this.#dice;
    const combines = dice.chance(0.15);
    const { sql, columns, hidden } = this.#select(combines ? Math.max(depth - 1, 0) : depth);
    const other = dice.maybe(
      Number(combines),
      () =>
        ` ${dice.pick(SET_OPERATORS)} ${
          this.#select(
            0,
            columns.map(({ sort }) => sort),
          ).sql
        }`,
    );
    if (!dice.chance(0.3)) return { sql: sql + other, columns };
    const terms = this.#over([...columns, ...(combines ? [] : hidden)]);
    const keys = [
      ...dice.several(0, 1, () => terms.value(terms.anySort())).filter((key) => !/^\d+$/.test(key)),
      ...columns.map((column, i) => (dice.chance(0.2) ? String(i + 1) : column.sql)),
    ];
    const limit = dice.maybe(0.4, () => ` LIMIT ${dice.below(4)}${dice.maybe(0.2, () => " OFFSET 1")}`);
    return { sql: `${sql}${other} ORDER BY ${keys.map((key) => key + terms.direction()).join(", ")}${limit}`, columns };
  }
}

export function generateQueries(dice: Dice, count: number): QueryCase[] {
  return Array.from({ length: count }, () => {
    const risk = dice.pick(RISKS);
    const settings = dice.chance(0.1) ? LEGACY : {};
    return { group: `queries (risk: ${risk})`, settings, query: new QueryWriter(dice, risk).statement() };
  });
}
