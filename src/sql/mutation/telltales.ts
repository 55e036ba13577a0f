import type { Span } from "../../errors.js";
import { isAggregate } from "../aggregates.js";
import type { CommonTable, Select, Statement } from "../ast.js";
import type { Question, Rows } from "../coverage/points.js";
import { everyPair, factorsOf } from "../coverage/relation-points.js";
import { rowsFrom, rowsIn, type Scope } from "../coverage/scope.js";
import { targetOf } from "../coverage/statement-points.js";
import { encloses, type JobStatement, readStatements, replacing, type Slice, slicer } from "../job-statements.js";
import { type AnyNode, childrenOf, containsOwn } from "../walk.js";
import type { Telltale } from "./mutator.js";

export interface TelltaleQuestion extends Question {
  /** A no shows that the change makes no difference. */
  readonly isDecisive: boolean;
}

type Write = Extract<Statement, { kind: "update" | "delete" | "merge" }>;

const isWrite = (node: AnyNode): node is Write => ["update", "delete", "merge"].includes(node.kind);

/** Under these, names mean other things than the columns of a FROM. */
const OWN_NAMES = ["lambda", "pipe", "pivot", "unpivot", "values", "tableFunction", "lateralView", "query"];

/** The nodes that hold a place, from the statement down. */
function pathTo(node: AnyNode, place: Span): AnyNode[] {
  const inner = childrenOf(node).find((child) => encloses(child, place));
  return inner === undefined ? [node] : [node, ...pathTo(inner, place)];
}

function withsOn(path: readonly AnyNode[], place: Span, slice: Slice): string[] {
  return path.flatMap((node) => {
    const tables: readonly CommonTable[] = "with" in node ? node.with : [];
    const own = tables.findIndex((table) => encloses(table, place));
    const seen = own < 0 ? tables : tables.slice(0, own);
    return seen.length === 0 ? [] : `WITH ${seen.map(slice).join(", ")}`;
  });
}

/** The rows that the select list works on, but for its HAVING. The list stays, since its aliases may be used. */
function listedRows(select: Select, scope: Scope): Rows {
  const { slice } = scope;
  const listEnd = select.items.at(-1)?.end ?? select.end;
  const rest = { start: listEnd, end: select.end };
  const tail = select.having ? replacing(slice, rest, select.having, "TRUE") : slice(rest);
  return rowsIn(scope, { select: (columns) => `${slice({ start: select.start, end: listEnd })}, ${columns}${tail}` });
}

function writtenRows(write: Write, place: Span, scope: Scope): Rows {
  const { slice } = scope;
  const target = targetOf(write, scope);
  if (write.kind !== "merge") return rowsFrom(scope, target);
  const source = slice(write.source);
  return encloses(write.on, place)
    ? rowsFrom(scope, `${target} CROSS JOIN ${source}`, undefined, { factors: [target, source] })
    : rowsFrom(scope, `${target} FULL JOIN ${source} ON ${slice(write.on)}`);
}

/** Rows among which are all that an expression is evaluated on. `inner` leads from the owner down to it. */
function rowsOf(owner: Select | Write, inner: readonly AnyNode[], place: Span, scope: Scope): [string, Rows] {
  const { slice } = scope;
  const join = inner.findLast((node) => node.kind === "join");
  if (join?.on) {
    const pairs = everyPair(join, join.on, slice);
    return [pairs, rowsFrom(scope, pairs, undefined, { factors: [slice(join.left), slice(join.right)] })];
  }
  if (owner.kind !== "select")
    return [`${owner.kind === "merge" && encloses(owner.on, place)}`, writtenRows(owner, place, scope)];
  const from = owner.from && slice(owner.from);
  const all = rowsFrom(scope, from, undefined, { factors: factorsOf(owner.from, scope) });
  const isGrouped =
    owner.groupBy ?? owner.having ?? owner.items.some(({ expression }) => containsOwn(expression, isAggregate));
  const isFolded = inner.some((node) => isAggregate(node) && node.start < place.start);
  if (isFolded || (owner.where && encloses(owner.where, place))) return ["from", all];
  // Before the WHERE, so that a row which it drops is seen. A lateral alias is known only to the list.
  const listed = listedRows(owner, scope);
  const isPlain =
    !isGrouped && !owner.items.some(({ expression }) => containsOwn(expression, (node) => "over" in node));
  return isPlain ? ["plain", { ...all, fallback: listed }] : ["listed", listed];
}

/** Puts the telltales of one job's mutants as questions for the engine, to be asked before their statement runs. */
export class Telltales {
  readonly #statements: readonly JobStatement[];
  readonly #slice: Slice;
  /** Questions on the same rows are answered in one pass. */
  readonly #rows = new Map<string, Rows>();
  readonly #questions = new Map<string, TelltaleQuestion | undefined>();

  constructor(text: string) {
    this.#statements = readStatements(text);
    this.#slice = slicer(text);
  }

  question(statement: number, place: Span, telltale: Telltale): TelltaleQuestion | undefined {
    const key = JSON.stringify([place, telltale]);
    const tree = this.#statements[statement]?.tree;
    if (!this.#questions.has(key)) this.#questions.set(key, tree && this.#build(tree, place, telltale));
    return this.#questions.get(key);
  }

  #build(tree: Statement, place: Span, telltale: Telltale): TelltaleQuestion | undefined {
    const path = pathTo(tree, place);
    if (path.some((node) => node.kind === "query" && node.recursive)) return undefined;
    const withs = withsOn(path, place, this.#slice);
    const scope: Scope = { slice: this.#slice, withs, found: { statements: [], branchings: [] } };
    if ("counts" in telltale) {
      const [a, b] = telltale.counts.map((rows) => `(SELECT count(*) AS n FROM ${rows})`);
      const rows = rowsIn(scope, { filter: () => `SELECT 1 FROM ${a} a, ${b} b WHERE a.n <> b.n` });
      return { rows, selector: "0", value: 0, isDecisive: false };
    }
    const at = path.findLastIndex((node) => node.kind === "select" || isWrite(node));
    const [owner, ...inner] = path.slice(at) as [Select | Write, ...AnyNode[]];
    if (at < 0 || inner.some(({ kind }) => OWN_NAMES.includes(kind))) return undefined;
    const [name, found] = rowsOf(owner, inner, place, scope);
    const key = `${owner.start} ${name}`;
    const rows = this.#rows.get(key) ?? found;
    this.#rows.set(key, rows);
    // A view is read later, when its tables may hold other rows. In HAVING, a name may be an alias or a column.
    const isHaving = owner.kind === "select" && owner.having !== undefined && encloses(owner.having, place);
    const isDecisive = telltale.isNeeded === true && tree.kind !== "createView" && !isHaving;
    return { rows, selector: `CASE WHEN ${telltale.condition} THEN 0 END`, value: 0, isDecisive };
  }
}
