import type { OperatorEngine, SparkRelay } from "../../engine/client-call.js";
import { SparkError } from "../../errors.js";
import type { Connection } from "../../session/connection.js";
import { SUBMIT_SETTINGS } from "../../session/submit-settings.js";
import { sqlName } from "../../sql/names.js";

/** What a table is, apart from its rows. */
export interface TableState {
  readonly parts: readonly string[];
  /** A `given` one is only to be read. */
  readonly kind: "given" | "view" | "temporary" | "table";
  readonly format?: string | undefined;
  /** Set if it was made at a path, by which a job may reach it too. */
  readonly location?: string | undefined;
  readonly partitionedBy?: readonly string[];
  /** Those of Delta Lake that change what a write does, such as a constraint. */
  readonly properties?: readonly (readonly [string, string])[];
}

export interface SessionState {
  readonly tables: readonly TableState[];
  /** The current catalog and schema. */
  readonly namespace: readonly string[];
  readonly settings: Readonly<Record<string, string>>;
}

const ALWAYS_CARRIED = ["spark.sql.session.timeZone", "spark.sql.ansi.enabled"];
const SET_KEY = /^\s*SET\s+`?([\w.:-]+)`?\s*=/i;
const BINDING_PROPERTY = /^delta\.(constraints\.|appendOnly$|enableChangeDataFeed$)/;

type Names = readonly (readonly string[])[];

function onEmbedded({ catalog, config }: OperatorEngine, names: Names, keys: readonly string[]): SessionState {
  const tables = names.map((parts): TableState => {
    const { kind = "given", format, partitionedBy } = catalog.lookUp(parts) ?? {};
    const location = kind === "external" ? catalog.folderOf(parts) : undefined;
    return { parts, kind: kind === "managed" || kind === "external" ? "table" : kind, format, partitionedBy, location };
  });
  const pairs = keys.map((key) => [key, config.get(key)]).filter(([, value]) => value !== undefined);
  return { tables, namespace: catalog.namespace, settings: Object.fromEntries(pairs) };
}

async function tableOnSpark(relay: SparkRelay, parts: readonly string[]): Promise<TableState> {
  const held = relay.viewKind(parts);
  if (held === "givenTable") return { parts, kind: "given" };
  if (held === "view") return { parts, kind: parts.length === 1 || parts[0] === "global_temp" ? "temporary" : "given" };
  const lines = (await relay.run(`DESCRIBE EXTENDED ${sqlName(parts)}`)).map((row) => row.map(String));
  const names = lines.map(([name]) => name ?? "");
  const detail = (key: string) => lines.findLast(([name]) => name === key)?.[1];
  if (detail("Type") === "VIEW") return { parts, kind: "view" };
  const below = names.slice(names.indexOf("# Partition Information") + 2);
  const partitionedBy = names.includes("# Partition Information") ? below.slice(0, below.indexOf("")) : [];
  const format = detail("Provider")?.toLowerCase();
  const listed = format === "delta" ? await relay.run(`SHOW TBLPROPERTIES ${sqlName(parts)}`) : [];
  const properties = listed.map(([key, value]) => [String(key), String(value)] as const);
  return {
    parts,
    kind: "table",
    format,
    location: detail("Type") === "EXTERNAL" ? detail("Location") : undefined,
    partitionedBy,
    properties: properties.filter(([key]) => BINDING_PROPERTY.test(key)),
  };
}

async function onSpark(relay: SparkRelay, names: Names, keys: readonly string[]): Promise<SessionState> {
  const tables: TableState[] = [];
  for (const parts of names) {
    // A name stays the scenario's once its table has been dropped.
    const table = await tableOnSpark(relay, parts).catch((error) =>
      error instanceof SparkError ? [] : Promise.reject(error),
    );
    tables.push(...[table].flat());
  }
  const { pairs = [] } = await relay.config({ getOption: { keys } });
  const settings = Object.fromEntries(
    pairs.flatMap(({ key = "", value }) => (value === undefined ? [] : [[key, value]])),
  );
  return { tables, namespace: relay.namespace(), settings };
}

/** What a classic session must be given, from whichever engine the scenario has. */
export async function sessionState(connection: Connection): Promise<SessionState> {
  const names = await connection.tableNames();
  const set = [...connection.definitions].flatMap((statement) => SET_KEY.exec(statement)?.[1] ?? []);
  const keys = [...new Set([...ALWAYS_CARRIED, ...connection.settings.keys(), ...set])].filter(
    (key) => !SUBMIT_SETTINGS.includes(key),
  );
  const state = await connection.serve({
    effect: "none",
    onEmbedded: async (engine) => onEmbedded(engine, names, keys),
    onSpark: (relay) => onSpark(relay, names, keys),
  });
  return { ...state, settings: { ...Object.fromEntries(connection.settings), ...state.settings } };
}
