import { SparkinError } from "../../errors.js";
import type { Wire } from "../../protocol/messages.js";
import type { Connection } from "../../session/connection.js";
import { noteCsvStatement, noteCsvWrite } from "../../session/files/csv-writes.js";
import { withPlacedText } from "../../session/paths/statements.js";
import { pathsRead } from "../../session/paths-read.js";
import { deltaTableAt } from "../delta-question.js";
import { type Options, option, withoutOption } from "../options.js";
import type { Request } from "../requests.js";
import { Rewriter } from "../rewriter.js";
import { relationIn, sqlIn, withRelation, withSql } from "../sql-commands.js";
import { expressionAt, refuseLiveArguments, textAt } from "./clock.js";
import { jdbcCommand, jdbcRelation } from "./jdbc.js";
import { placedCatalog, placedCommand, placedName, placedSettings, placedSource } from "./paths.js";

/** Gives plans the scenario's clock, paths and tables for databases, and notes the files that they read and write. */
export class Surroundings {
  /** A plan has read or written a stream. */
  hasStreams = false;
  readonly #connection: Connection;
  readonly #rewriter: Rewriter;
  #hasCached = false;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.#rewriter = new Rewriter({
      relation: (relation) => this.#relation(relation),
      expression: (expression, holder) => this.#expression(expression, holder),
    });
  }

  async apply(request: Request): Promise<Request> {
    const connection = this.#connection;
    if (request.kind === "config") return { ...request, operation: placedSettings(request.operation, connection) };
    this.#hasCached ||= request.kind === "analyze" && request.analysis.persist !== undefined;
    const command = request.kind === "execute" && request.plan.command;
    if (!command) return this.#rewriter.request(request);
    const { sqlCommand } = command;
    this.hasStreams ||= command.writeStreamOperationStart !== undefined;
    if (sqlCommand) {
      const given = relationIn(sqlCommand);
      const written = sqlIn(given).query ?? "";
      const query = await connection.withoutDatabases(written);
      const relation = query === written ? given : withSql(given, { ...sqlIn(given), query });
      noteCsvStatement(this.#connection, withPlacedText(query, connection.paths));
      const rewritten = withRelation(sqlCommand, await this.#rewriter.relation(relation));
      return { ...request, plan: { command: { ...command, sqlCommand: rewritten } } };
    }
    const meant = connection.isScenario ? await jdbcCommand(command, connection, this.#hasCached) : command;
    const { source, path, options, table } = meant.writeOperation ?? {};
    const owner = !table && (await this.#deltaTable(source, path, options));
    if (owner)
      throw new SparkinError(`The table ${owner} lies at this path, and a scenario can write to it only by its name.`);
    const placed = placedCommand(meant, connection.paths);
    this.#noteWrite(placed);
    return this.#rewriter.request({ ...request, plan: { command: placed } });
  }

  async #deltaTable(format = "", path: string | undefined, options: Options | undefined): Promise<string | undefined> {
    const place = path || option(options, "path");
    return place && /^delta$/i.test(format) ? deltaTableAt(place, this.#connection) : undefined;
  }

  #noteWrite({ writeOperation: write, writeStreamOperationStart: stream }: Wire.Command): void {
    if (write?.table || stream?.tableName || (write?.source ?? stream?.format)?.toLowerCase() !== "csv") return;
    const { path, options } = write ?? stream ?? {};
    const place = path || option(options, "path");
    if (place) noteCsvWrite(this.#connection, place, option(options, "header"));
  }

  async #relation(relation: Wire.Relation): Promise<Wire.Relation> {
    const { now, onRead, isScenario, paths: places } = this.#connection;
    const { sql, read, catalog } = relation;
    this.hasStreams ||= read?.isStreaming === true;
    if (catalog) return { ...relation, catalog: placedCatalog(catalog, places) };
    if (sql?.query) {
      if (now !== undefined) refuseLiveArguments(sql);
      const query = this.#withPaths(now === undefined ? sql.query : textAt(now, sql.query));
      return query === sql.query ? relation : { ...relation, sql: { ...sql, query } };
    }
    const name = read?.namedTable?.unparsedIdentifier;
    if (read && name?.includes("`")) {
      const placed = placedName(name, "TABLE", places);
      if (onRead) for (const files of pathsRead(placed)) onRead(files);
      const namedTable = { ...read.namedTable, unparsedIdentifier: placed };
      return placed === name ? relation : { ...relation, read: { ...read, namedTable } };
    }
    if (!read?.dataSource) return relation;
    const query = isScenario && (await jdbcRelation(read.dataSource, this.#connection));
    if (query) return { ...(relation.common && { common: relation.common }), sql: query };
    const table = await this.#deltaTable(read.dataSource.format, read.dataSource.paths?.[0], read.dataSource.options);
    if (table) {
      const namedTable = { unparsedIdentifier: table, options: withoutOption(read.dataSource.options, "path") };
      return { ...relation, read: { isStreaming: read.isStreaming, namedTable } };
    }
    const dataSource = placedSource(read.dataSource, places);
    const { paths = [], options } = dataSource;
    for (const path of [...paths, option(options, "path")])
      if (path) onRead?.({ path, filter: option(options, "pathglobfilter") });
    return { ...relation, read: { ...read, dataSource } };
  }

  #expression(given: Wire.Expression, holder: string): Wire.Expression {
    const { now } = this.#connection;
    const expression = now === undefined ? given : expressionAt(now, given, holder);
    const text = expression.expressionString?.expression;
    if (text === undefined || !/\b(from|table)\b/i.test(text)) return expression;
    const placed = this.#withPaths(text);
    return placed === text ? expression : { ...expression, expressionString: { expression: placed } };
  }

  #withPaths(written: string): string {
    const { paths, onRead } = this.#connection;
    const text = withPlacedText(written, paths);
    if (onRead) for (const files of pathsRead(text)) onRead(files);
    return text;
  }
}
