import { type Span, SparkinError, SqlError } from "../../errors.js";
import type { Connection } from "../../session/connection.js";
import { inspectSql } from "../../session/placed-sql.js";
import { placeSqlError, type Query } from "../../session/query.js";
import { type Bindings, NO_BINDINGS, prepare } from "../../session/script.js";
import { variablesOf } from "../../session/variables.js";
import type { EditedText } from "../../sql/edits.js";
import { lastPart } from "../../sql/names.js";
import { type PipelineStatement, readPipelineStatement } from "../../sql/pipeline/statements.js";
import { parseSetting } from "../../sql/setting.js";
import { composed, type Piece, unedited } from "../../sql/splice.js";
import { splitScript } from "../../sql/split.js";
import { tokenize } from "../../sql/tokens.js";
import { applySetting } from "../../sql/variables.js";
import type { Cell } from "../notebook/cells.js";
import { type Notebook, rangeOf, sourceOf } from "../notebook/notebook.js";
import { notice } from "../notices.js";
import type { Settings } from "./flow-settings.js";
import { type FlowRows, type Graph, type Namespace, qualified, shown, withoutLive } from "./graph.js";
import type { Refresh } from "./refresh.js";
import { resolveQuery } from "./resolve-query.js";

export interface Loading {
  readonly connection: Connection;
  readonly graph: Graph;
  readonly refresh: Refresh;
  readonly bindings: Bindings;
}

/** "file:line" of the three lines that show a place. */
const lineIn = (place: string | undefined): string => place?.replace(/:\d+\n.*/s, "") ?? "";

/** Takes the definitions of one file, cell by cell. */
export class SqlFile {
  #namespace: Namespace = {};
  /** Those that hold for the flows from here on. */
  #settings: Settings = {};

  constructor(
    private readonly loading: Loading,
    private readonly notebook: Notebook,
  ) {}

  async read(cell: Cell): Promise<void> {
    const { connection, bindings } = this.loading;
    const source = sourceOf(this.notebook, cell);
    const spans = splitScript(source.text);
    const whole = rangeOf(this.notebook, cell);
    const isAsShown = this.notebook.shown.startsWith(source.text, whole.start);
    for (const [index, statement] of prepare(connection, source, bindings).entries()) {
      const tokens = spans[index] ?? [];
      const own = { start: whole.start + (tokens[0]?.start ?? 0), end: whole.start + (tokens.at(-1)?.end ?? 0) };
      await this.#define(statement, (query) => this.#inspected(query, isAsShown ? own : whole));
    }
  }

  /** Measures a query under coverage, and changes it under mutation. */
  async #inspected(query: Query, range: Span): Promise<Query> {
    const { path, shown, label, temporary } = this.notebook;
    const placing = async () =>
      temporary
        ? undefined
        : (await import("../../sql/placement.js")).placeText(query.text, { path, text: shown }, [range]);
    const text = await inspectSql(
      this.loading.connection,
      { text: query.text, file: label, firstLine: 1, indent: 0 },
      NO_BINDINGS,
      placing,
    );
    return text === query.text ? query : { text, place: () => query.place?.(undefined) };
  }

  #parse(statement: Query): PipelineStatement {
    try {
      return readPipelineStatement(statement.text);
    } catch (error) {
      if (error instanceof SqlError) placeSqlError(error, statement);
      throw error;
    }
  }

  async #define(statement: Query, inspect: (query: Query) => Promise<Query>): Promise<void> {
    const { connection, graph, refresh } = this.loading;
    const { dataSet, flow, use, isSetting } = this.#parse(statement);
    const setting = isSetting ? parseSetting(statement.text, tokenize(statement.text)) : undefined;
    if (setting?.kind === "set" && setting.key === "spark.sql.ansi.enabled" && connection.dialect === "spark")
      notice(
        `warning: ${lineIn(statement.place?.(undefined))}: SET ${setting.key} is skipped, as Spark's own runner does not follow it`,
      );
    else if (setting?.kind === "set") {
      this.#settings = { ...this.#settings, [setting.key]: setting.value };
      applySetting(variablesOf(connection), statement.text);
    } else if (isSetting)
      throw new SparkinError(`${lineIn(statement.place?.(undefined))}: a pipeline takes only SET name = value`);
    if (use?.isCatalog) this.#namespace = { catalog: use.name[0] };
    else if (use) this.#namespace = { catalog: use.name.at(-2) ?? this.#namespace.catalog, schema: lastPart(use.name) };

    const [namespace, where] = [this.#namespace, lineIn(statement.place?.(undefined))];
    const partOf = (pieces: readonly Piece[]): EditedText => composed(unedited(statement.text), pieces);
    const placed = ({ text, toSource }: EditedText): Query => ({
      text,
      place: (span) => statement.place?.(toSource(span ?? { start: 0, end: text.length })),
    });
    const named = (name: readonly string[]) =>
      dataSet?.kind === "view" ? withoutLive(name) : qualified(withoutLive(name), namespace);
    if (dataSet) {
      const expectations = dataSet.expectations.map((rule) => ({
        ...rule,
        condition: placed(partOf([rule.condition])),
        inspect,
      }));
      graph.add({ ...dataSet, name: named(dataSet.name), expectations, where });
    }
    if (!flow) return;
    const target = named(flow.target);
    const { changes } = flow;
    const whereOf = (span: Span) => lineIn(statement.place?.(span));
    const read = async (): Promise<FlowRows> => {
      const surroundings = { whereOf, within: namespace, impliesStream: changes !== undefined };
      const { query, ...rest } = await resolveQuery(refresh, partOf(flow.query), surroundings);
      return { ...rest, query: await inspect(placed(query)), changes };
    };
    graph.flows.push({
      name: flow.name ?? shown(target),
      target,
      where,
      once: flow.once ?? false,
      expectations: [],
      settings: this.#settings,
      read,
    });
  }
}
