import type { Dice } from "./dice.js";

export type Sort = "int" | "text" | "decimal" | "array";

/** An expression that a clause may mention, such as a column. */
export interface Term {
  readonly sql: string;
  readonly sort: Sort;
}

/** The way in which a query's expressions may fail. One to a query, as Spark may report either of two. */
export type Risk = "none" | "zero" | "cast" | "index" | "overflow";

const LITERALS: Readonly<Record<Sort, readonly string[]>> = {
  int: ["0", "1", "2", "3", "CAST(NULL AS int)"],
  text: ["'1'", "'2'", "'3'"],
  decimal: ["1.50", "0.5", "2.00"],
  array: ["array(1, 2)"],
};

const FRAMES = [
  "ROWS BETWEEN 1 PRECEDING AND CURRENT ROW",
  "ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING",
  "ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING",
  "ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING",
  "RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING",
];
const RANGES = ["1 PRECEDING AND 1 FOLLOWING", "2 PRECEDING AND 1 PRECEDING", "1 FOLLOWING AND UNBOUNDED FOLLOWING"];

/** Writes well-typed expressions over some terms. */
export class Terms {
  readonly #dice: Dice;
  readonly #risk: Risk;
  readonly #terms: readonly Term[];
  readonly #risked: string[] = [];

  constructor(dice: Dice, risk: Risk, terms: readonly Term[]) {
    this.#dice = dice;
    this.#risk = risk;
    this.#terms = terms;
  }

  plain(sort: Sort): string {
    const found = this.#terms.filter((term) => term.sort === sort);
    return found.length > 0 ? this.#dice.pick(found).sql : this.#dice.pick(LITERALS[sort]);
  }

  anySort(): Sort {
    return this.#dice.pick<Sort>(["int", "int", "int", "int", "int", "text", "text", "decimal", "array"]);
  }

  /** An int that may fail. It is often one used before, which Spark may then compute only once, and sooner. */
  #risky(): string {
    const dice = this.#dice;
    if (this.#risked.length > 0 && dice.chance(0.5)) return dice.pick(this.#risked);
    const sql = {
      none: () => this.plain("int"),
      zero: () => `(7 % ${this.plain("int")})`,
      cast: () => `CAST(${this.plain("text")} AS int)`,
      index: () => `${this.plain("array")}[0]`,
      overflow: () => `(${this.plain("int")} + 2147483643 - 2147483643)`,
    }[this.#risk]();
    this.#risked.push(sql);
    return sql;
  }

  value(sort: Sort, depth = 1): string {
    const dice = this.#dice;
    if (sort === "int" && dice.chance(0.25)) return this.#risky();
    if (depth === 0 || dice.chance(0.55)) return this.plain(sort);
    const part = (of = sort): string => (dice.chance(0.25) ? dice.pick(LITERALS[of]) : this.value(of, depth - 1));
    const own = {
      int: () => `(${part()} ${dice.pick(["+", "-", "*"])} ${part()})`,
      text: () =>
        dice.either(
          () => `CAST(${part("int")} AS string)`,
          () => `(${part()} || '1')`,
        ),
      decimal: () => `(${part()} ${dice.pick(["+", "*"])} ${part(dice.pick(["int", "decimal"]))})`,
      array: () => `array(${part("int")}, ${part("int")})`,
    }[sort];
    return dice.either(
      own,
      own,
      () => `${dice.pick(["coalesce", "nullif", "greatest"])}(${part()}, ${part()})`,
      () => `if(${this.condition(depth - 1)}, ${part()}, ${part()})`,
      () => `CASE WHEN ${this.condition(depth - 1)} THEN ${part()} END`,
    );
  }

  condition(depth = 1): string {
    const dice = this.#dice;
    if (depth > 0 && dice.chance(0.5)) {
      const joined = `(${this.condition(depth - 1)} ${dice.pick(["AND", "AND", "OR"])} ${this.condition(depth - 1)})`;
      return dice.chance(0.1) ? `NOT ${joined}` : joined;
    }
    const sort = this.anySort();
    const [left, literal] = [this.value(sort, depth), dice.pick(LITERALS[sort])];
    const operator = dice.pick(["=", "<>", "<", ">", ">=", "<=>"]);
    return dice.either(
      () => `${left} ${operator} ${literal}`,
      () => `${left} ${operator} ${this.value(sort, 0)}`,
      () => `${left} IS ${dice.pick(["", "NOT ", "NOT "])}NULL`,
      () => `${left} ${dice.pick(["", "NOT "])}IN (${literal}, ${dice.pick(LITERALS[sort])})`,
      () => `${this.value("int", 0)} ${dice.pick(["> 0", "< 5", "BETWEEN 1 AND 3"])}`,
      // Those that keep out the rows on which a risk fails.
      () => dice.pick([`${this.plain("int")} ${dice.pick(["<> 0", "< 5"])}`, `${this.plain("text")} < 'a'`]),
    );
  }

  aggregate(windowed = false): Term {
    const dice = this.#dice;
    const distinct = windowed ? "" : dice.maybe(0.2, () => "DISTINCT ");
    const filter = windowed ? "" : dice.maybe(0.12, () => ` FILTER (WHERE ${this.condition(0)})`);
    const call = (name: string, args: string, sort: Sort): Term => ({ sql: `${name}(${args})${filter}`, sort });
    const sort = this.anySort();
    return dice.either(
      () => call("count", "*", "int"),
      () => call("count", distinct + this.value(sort), "int"),
      () => call("sum", distinct + this.value("int"), "int"),
      () => call(dice.pick(["sum", "avg"]), distinct + this.value("decimal"), "decimal"),
      () => call(dice.pick(["min", "max", "min", "max", "first", "last"]), this.value(sort), sort),
      () =>
        dice.either(
          () => call("count_if", this.condition(0), "int"),
          () => call(dice.pick(["max_by", "min_by"]), `${this.value(sort)}, ${this.value("int")}`, sort),
          () => call(dice.pick(["collect_list", "collect_set"]), this.value("int"), "array"),
        ),
    );
  }

  direction(): string {
    return this.#dice.pick(["", "", " DESC", " NULLS LAST", " DESC NULLS FIRST"]);
  }

  window(): Term {
    const dice = this.#dice;
    const partition = dice.maybe(0.5, () => `PARTITION BY ${this.value(this.anySort(), 0)} `);
    const order = `ORDER BY ${dice.several(1, 3, () => this.value(this.anySort(), 0) + this.direction()).join(", ")}`;
    const over = ({ sql, sort }: Term, rest: string): Term => ({ sql: `${sql} OVER (${partition}${rest})`, sort });
    const ranking = dice.pick(["rank()", "dense_rank()", "row_number()", "ntile(2)"]);
    const neighbour = `${dice.pick(["lag", "lead"])}(${this.value("int")}${dice.pick(["", ", 2", ", 1, 0"])})`;
    return dice.either(
      () => over({ sql: ranking, sort: "int" }, order),
      () => over({ sql: neighbour, sort: "int" }, order),
      () => over(this.aggregate(true), dice.pick(["", order])),
      () => over(this.aggregate(true), `${order} ${dice.pick(FRAMES)}`),
      () =>
        over(
          this.aggregate(true),
          `ORDER BY ${this.plain("int")}${this.direction()} RANGE BETWEEN ${dice.pick(RANGES)}`,
        ),
    );
  }
}
