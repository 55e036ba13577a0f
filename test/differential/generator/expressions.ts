import { type DataType, isNumeric, typeText } from "../../../src/types/data-types.js";
import type { Table } from "../../../src/types/values.js";
import { boundariesOf, OF_EVERY_TYPE } from "../awkward-values.js";
import { type ExpressionCase, LEGACY, type Settings } from "../case.js";
import type { Dice } from "./dice.js";
import { type Hole, learnTemplates, type Template } from "./templates.js";
import { type Trial, type Try, trialsOn } from "./trial.js";

const ZONES = ["America/New_York", "Asia/Kathmandu", "Australia/Lord_Howe"];
const EVERYDAY_FAMILIES = ["Operators", "Conditionals", "Casts"];
const MAX_OPERAND_LENGTH = 130;

/** Spark interprets an expression that stands right on given rows, and compiles one above a sort. */
const SOURCES = ["facts", "(SELECT * FROM facts ORDER BY id)"];

/** The share of each outcome that becomes a case. Spark must be asked for each error by itself, which is slow. */
const KEPT: Readonly<Record<Trial["kind"], number>> = {
  works: 1,
  unanswered: 1,
  fails: 0.2,
  "ill-typed": 0.08,
  huge: 0,
};

const sortOf = (type: DataType): string => (type.kind === "array" ? `array ${type.element.kind}` : type.kind);

/** Builds expressions from the function table's examples, each with earlier ones as operands. */
class Grower {
  readonly #dice: Dice;
  readonly #try: Try;
  readonly #facts: Table;
  readonly #families: Map<string, Template[][]>;
  readonly #entries: Template[][];
  readonly #operands = new Map<string, string[]>();

  constructor(dice: Dice, facts: Table) {
    this.#dice = dice;
    this.#facts = facts;
    this.#try = trialsOn(facts);
    this.#families = learnTemplates(this.#try);
    this.#entries = [...this.#families.values()].flat();
  }

  next(): ExpressionCase | undefined {
    const dice = this.#dice;
    const [ansi, onColumns] = [dice.chance(0.55), dice.chance(0.6)];
    const entries = dice.chance(0.25) ? this.#families.get(dice.pick(EVERYDAY_FAMILIES)) : undefined;
    const template = dice.pick(dice.pick(entries ?? this.#entries));
    const expression = this.#fill(template, (type) => this.#operand(type, ansi, onColumns));
    const trial = this.#try(expression, ansi);
    const reusable = trial.kind === "works" || (trial.kind === "fails" && dice.chance(0.3));
    if (reusable && "type" in trial && expression.length < MAX_OPERAND_LENGTH) {
      this.#earlier(trial.type, ansi, onColumns).push(`(${expression})`);
    }
    if (!dice.chance(KEPT[trial.kind])) return undefined;
    const zone: Settings = dice.chance(0.3) ? { "spark.sql.session.timeZone": dice.pick(ZONES) } : {};
    const source = onColumns ? { from: dice.pick(SOURCES), key: "id" } : {};
    return { group: template.group, settings: { ...(ansi ? {} : LEGACY), ...zone }, expression, ...source };
  }

  #earlier(type: DataType, ansi: boolean, onColumns: boolean): string[] {
    const key = `${sortOf(type)} ${ansi} ${onColumns}`;
    if (!this.#operands.has(key)) this.#operands.set(key, []);
    return this.#operands.get(key) as string[];
  }

  #fill({ text, holes }: Template, operand: (type: DataType) => string): string {
    const dice = this.#dice;
    const chosen = holes.length > 0 ? dice.pick(holes) : undefined;
    // Many functions take any type, so long as their arguments agree.
    const other = dice.chance(0.2) ? dice.pick(this.#facts.columns).type : undefined;
    const replacement = (hole: Hole): string | undefined => {
      if (other && chosen && sortOf(hole.type) === sortOf(chosen.type)) return operand(other);
      if (hole === chosen && dice.chance(0.08)) return dice.pick(OF_EVERY_TYPE);
      // A string is often a pattern or a name, which few others can stand in for.
      const changes = hole === chosen || dice.chance(hole.type.kind === "string" ? 0.25 : 0.5);
      return changes ? operand(hole.type) : undefined;
    };
    return holes.reduceRight((rest, hole) => {
      const sql = replacement(hole);
      const gap = rest[hole.start - 1] === "-" ? " " : "";
      return sql === undefined ? rest : rest.slice(0, hole.start) + gap + sql + rest.slice(hole.end);
    }, text);
  }

  #operand(wanted: DataType, ansi: boolean, onColumns: boolean): string {
    const dice = this.#dice;
    const { columns } = this.#facts;
    const loose = wanted.kind === "void" || (isNumeric(wanted) && dice.chance(0.2));
    const type = loose ? dice.pick(columns.filter((column) => isNumeric(column.type))).type : wanted;
    const earlier = this.#earlier(type, ansi, onColumns);
    if (earlier.length > 0 && dice.chance(0.55)) return dice.pick(earlier);
    const alike = columns.filter((column) => sortOf(column.type) === sortOf(type));
    if (onColumns && alike.length > 0 && dice.chance(0.75)) return dice.pick(alike).name;
    const nameable = !/void|^interval$/.test(typeText(type));
    return dice.pick(boundariesOf(type).filter((sql) => nameable || !sql.includes(typeText(type))));
  }
}

/** `count` different expressions, on literals or on the columns of `facts`. */
export function generateExpressions(dice: Dice, facts: Table, count: number): ExpressionCase[] {
  const cases = new Map<string, ExpressionCase>();
  const grower = new Grower(dice, facts);
  while (cases.size < count) {
    const one = grower.next();
    if (one) cases.set(one.expression, one);
  }
  return [...cases.values()];
}

/** Each example where only a constant may stand. Spark does not count every function of constants as one. */
export const constantCases = (facts: Table): ExpressionCase[] =>
  [...learnTemplates(trialsOn(facts)).values()]
    .flat()
    .flat()
    .map(({ group, text }) => ({ group, settings: {}, expression: `round(1, int(isnull(${text}))) AS r` }));
