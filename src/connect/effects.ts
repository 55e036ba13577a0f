import type { ClientCall, ClientWrite } from "../engine/client-call.js";
import type { WriteTarget } from "../engine/engine.js";
import type { Wire } from "../protocol/messages.js";
import { chosen } from "../protocol/protocol.js";
import { classify } from "../sql/outline/statement.js";
import { tokenize } from "../sql/tokens.js";
import { option, withoutOption } from "./options.js";
import type { Request } from "./requests.js";
import { relationIn, sqlIn, withRelation, withSql } from "./sql-commands.js";

type Effect = ClientCall<unknown>["effect"];

const CATALOG_QUESTION = /^(current|list|get|isCached)|Exists$/;

function effectOfSql(text: string): Effect {
  const { kind } = classify(tokenize(text));
  return kind === "query" ? "none" : kind === "directory" ? "files" : "session";
}

/** What a request may change. Where that is not known, it is the session. */
export function effectOf(request: Request): Effect {
  if (request.kind === "config") return request.operation.set || request.operation.unset ? "session" : "none";
  if (request.kind === "analyze") return request.analysis.persist || request.analysis.unpersist ? "session" : "none";
  const { root, command } = request.plan;
  if (command?.sqlCommand) return effectOfSql(sqlIn(relationIn(command.sqlCommand)).query ?? "");
  if (command) return command.writeOperation && !command.writeOperation.table ? "files" : "session";
  return root?.catalog && !CATALOG_QUESTION.test(chosen("Catalog", root.catalog) ?? "") ? "session" : "none";
}

const MODES: Partial<Record<Wire.WriteOperation.SaveMode, WriteTarget["mode"]>> = {
  SAVE_MODE_APPEND: "append",
  SAVE_MODE_OVERWRITE: "overwrite",
  SAVE_MODE_IGNORE: "ignore",
};

/** How a command may write to a path. `callFor` makes the call for the command with another one. */
export function writeOf<Reply>(
  command: Wire.Command,
  callFor: (command: Wire.Command) => ClientCall<Reply>,
): ClientWrite<Reply> | undefined {
  const { sqlCommand, writeOperation: write, writeOperationV2: named, mergeIntoTableCommand: merge } = command;
  if (sqlCommand) {
    const relation = relationIn(sqlCommand);
    const sql = sqlIn(relation);
    const saying = (query: string) => withRelation(sqlCommand, withSql(relation, { ...sql, query }));
    return { kind: "statement", sql: sql.query ?? "", saying: (query) => callFor({ sqlCommand: saying(query) }) };
  }
  const path = write?.path || option((write ?? named)?.options, "path") || option(named?.tableProperties, "location");
  if (write && !write.table && path) {
    const options = withoutOption(write.options, "path");
    const mode = MODES[write.mode ?? "SAVE_MODE_UNSPECIFIED"] ?? "error";
    const target = {
      format: write.source || "parquet",
      path,
      mode,
      options,
      partitionBy: write.partitioningColumns ?? [],
    };
    return { kind: "folder", target, to: (other) => callFor({ writeOperation: { ...write, options, path: other } }) };
  }
  const table = write?.table?.tableName ?? named?.tableName ?? merge?.targetTableName;
  if (table === undefined) return undefined;
  // The name may stand for files, as one in SQL may.
  const using = /^delta$/i.test(write?.source ?? named?.provider ?? "") ? " USING delta" : "";
  const sql = path ? `CREATE TABLE ${table}${using} LOCATION ''` : `INSERT INTO ${table}`;
  return { kind: "statement", sql, saying: () => callFor(command) };
}
