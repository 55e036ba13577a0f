import type { SparkRelay } from "../../engine/client-call.js";
import { SparkError, SparkinError } from "../../errors.js";
import { sqlRelation, type Wire } from "../../protocol/messages.js";
import { chosen } from "../../protocol/protocol.js";
import { PRIVATE_PREFIX, parseName, sqlName } from "../../sql/names.js";
import { quoteName } from "../../types/data-types.js";
import { stringLiteral } from "../../types/literal.js";
import { spellTable } from "./names.js";
import { writeTable } from "./writes.js";

type Send = (relation: Wire.Relation) => Promise<void>;

const TABLE_LOOKUPS = new Set(
  "tableExists getTable listColumns isCached cacheTable uncacheTable refreshTable".split(" "),
);
const SCHEMA_LOOKUPS = new Set(["listTables", "listDatabases", "getDatabase", "databaseExists"]);

export const NO_ROWS: Wire.Relation = { project: { input: { range: { start: 0n, end: 0n, step: 1n } } } };

const constant = (sql: string): Wire.Relation => sqlRelation(`SELECT ${sql} AS value`);

/** A list of tables, without the views that are sparkin's own. */
export const withoutPrivate = (input: Wire.Relation, column: string): Wire.Relation => ({
  filter: { input, condition: { expressionString: { expression: `NOT startswith(${column}, '${PRIVATE_PREFIX}')` } } },
});

/** Sends a call of `spark.catalog` so that it is about the scenario's tables, or refuses it. */
export async function redirectCatalog(catalog: Wire.Catalog, relay: SparkRelay, send: Send): Promise<void> {
  const kind = chosen("Catalog", catalog) ?? "";
  const { setCurrentDatabase, setCurrentCatalog, dropTempView, dropGlobalTempView, recoverPartitions } = catalog;
  const create = catalog.createTable ?? catalog.createExternalTable;
  const call = kind === "" ? {} : catalog[kind];
  const sendWith = (changes: object) => send({ catalog: { [kind]: { ...call, ...changes } } });

  if (setCurrentDatabase || setCurrentCatalog) {
    await relay.run(
      setCurrentDatabase
        ? `USE SCHEMA ${sqlName(parseName(setCurrentDatabase.dbName ?? ""))}`
        : `SET CATALOG ${quoteName(setCurrentCatalog?.catalogName ?? "")}`,
    );
    return send(NO_ROWS);
  }
  if (catalog.currentCatalog) return send(constant(stringLiteral(relay.namespace()[0] ?? "")));
  if (catalog.currentDatabase) return send(constant(stringLiteral(relay.namespace().slice(1).join("."))));
  if (dropTempView) return dropView([dropTempView.viewName ?? ""], catalog, relay, send);
  if (dropGlobalTempView) return dropView(["global_temp", dropGlobalTempView.viewName ?? ""], catalog, relay, send);
  if (recoverPartitions)
    return writeTable({ verb: "change", name: recoverPartitions.tableName }, relay, (tableName) =>
      sendWith({ tableName }),
    );
  if (create) {
    const options = [create.options, { path: create.path ?? "" }];
    const write = { verb: "create", name: create.tableName, format: create.source, options } as const;
    return writeTable(write, relay, (tableName) => sendWith({ tableName }));
  }
  if (TABLE_LOOKUPS.has(kind)) return lookUp(kind, call as Wire.GetTable, relay, send);
  if (!SCHEMA_LOOKUPS.has(kind) || relay.realWrites) return send({ catalog });
  if (catalog.databaseExists)
    return send(constant(String(await relay.schemaExists(parseName(catalog.databaseExists.dbName ?? "")))));
  if (!catalog.listTables || catalog.listTables.dbName || relay.hiddenNames().length > 0) {
    throw new SparkinError(
      "Spark's catalog does not list a scenario's tables and schemas under their own names: ask spark.catalog.tableExists(name) or databaseExists(name) instead",
    );
  }
  await relay.enterScratch();
  return send(withoutPrivate({ catalog }, "name"));
}

async function lookUp(kind: string, call: Wire.GetTable, relay: SparkRelay, send: Send): Promise<void> {
  const { dbName, tableName = "", ...rest } = call;
  if (kind === "cacheTable") await relay.expectCaching();
  const { name } = await spellTable(dbName ? sqlName([dbName, tableName]) : tableName, relay);
  try {
    await send({ catalog: { [kind]: { ...rest, tableName: name } } });
  } catch (error) {
    // A scenario's catalog need not exist in Spark.
    const isUnknown = error instanceof SparkError && error.condition === "REQUIRES_SINGLE_PART_NAMESPACE";
    if (kind !== "tableExists" || !isUnknown) throw error;
    await send(constant("false"));
  }
}

function dropView(parts: readonly string[], catalog: Wire.Catalog, relay: SparkRelay, send: Send): Promise<void> {
  const kind = relay.viewKind(parts);
  const dropTempView = { viewName: parts.join(".") };
  if (kind === "view")
    return relay.redirect(`DROP VIEW IF EXISTS ${sqlName(parts)}`, () => send({ catalog: { dropTempView } }));
  // This call leaves a table alone, and a global view that the scenario did not make is somebody else's.
  const isSpared = kind === "givenTable" || (parts.length > 1 && !relay.realWrites);
  return send(isSpared ? constant("false") : { catalog });
}
