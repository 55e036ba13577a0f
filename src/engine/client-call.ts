import type { Command, CommandOf, Statement } from "../logical/commands.js";
import type { Operator } from "../logical/operators.js";
import type { Wire } from "../protocol/messages.js";
import type { Field } from "../types/data-types.js";
import type { Row } from "../types/values.js";
import type { Zone } from "../types/zone.js";
import type { CatalogReader, RowCounts } from "./catalog-reader.js";
import type { EngineSession, Nullability, QueryResult, RunOptions, WriteTarget } from "./engine.js";

/** One request of a Spark Connect client, with the way to answer it on each engine. */
export interface ClientCall<Reply> {
  /** What it may change. A call that changed the session is made again when the session moves to Spark. */
  readonly effect: "none" | "session" | "files";
  /** As for a statement: it is sparkin's own, and no answer to it moves the session or is compared. */
  readonly aside?: boolean;
  /** As for a statement. */
  readonly now?: bigint | undefined;
  onEmbedded(engine: OperatorEngine): Promise<Reply>;
  onSpark(spark: SparkRelay): Promise<Reply>;
  /** The line of the client's program that made it, as "/jobs/shop.py:12". */
  readonly callSite?: string | undefined;
  /** For `auto`, to tell whether making it again would do the same. */
  mentions?(): Mentions;
  /** For `both`, which must keep the engines' files apart. */
  readonly write?: ClientWrite<Reply> | undefined;
  /** For a declared table, whose defaults no engine has. */
  readonly frameWrite?: FrameWrite<Reply> | undefined;
  /** For `both`. Resolves to the reply that the client is to get, or to what is wrong. */
  compare?(embedded: Reply, spark: Reply, zone: Zone): Promise<Reply | Error>;
}

/** What a call names that may be otherwise the next time. */
export interface Mentions {
  readonly sql: readonly string[];
  readonly paths: readonly string[];
  /** The tables that it writes or asks about, or a statement that stands for its question. */
  readonly tables?: readonly string[];
  /** It only defines a query, and evaluates nothing. */
  readonly isDeferred?: boolean;
}

/** A write of a folder, or the statement that says where a call may write; and the same call, sent elsewhere. */
export type ClientWrite<Reply> =
  | { readonly kind: "folder"; readonly target: WriteTarget; to(path: string): ClientCall<Reply> }
  | { readonly kind: "statement"; readonly sql: string; saying(sql: string): ClientCall<Reply> };

/** A frame that is written to a table by the names of its columns. */
export interface FrameWrite<Reply> {
  /** The table is made anew. */
  readonly replacesTable: boolean;
  columnNames(engine: EngineSession, signal: AbortSignal | undefined): Promise<string[]>;
  /** The same call, with further columns. Each may read those before it. */
  adding(columns: readonly { readonly name: string; readonly sql: string }[]): ClientCall<Reply>;
}

/** `spark.conf`. Each method refuses a key that the engine cannot answer for. */
export interface SessionConfig {
  /** Its value, or else Spark's default. */
  get(key: string): string | undefined;
  getIfSet(key: string): string | undefined;
  set(key: string, value: string): void;
  unset(key: string): void;
  isModifiable(key: string): boolean;
}

/** "shown" gives each cell as the text that `show` prints. "arrow" gives a variant as its value and metadata, in binary. */
export type ResultForm = "shown" | "arrow";

export interface QueryOptions extends RunOptions {
  readonly form?: ResultForm;
  /** Rows in an open order come in Spark's likeliest one, which may take a second query. Only with a `form`. */
  readonly inLikelyOrder?: boolean | undefined;
}

/** The embedded engine, for the length of one call, as a front end other than SQL text uses it. */
export interface OperatorEngine {
  readonly config: SessionConfig;
  /** Resolves the query, and does not run it. */
  columns(query: Operator): Promise<Field[]>;
  nullability(query: Operator): Promise<Nullability[]>;
  query(query: Operator, options?: QueryOptions): Promise<QueryResult>;
  /** `text` is the SQL that it came from, if any. */
  command(command: Command, text?: string): Promise<undefined>;
  /** As `command`, and counts the rows. */
  change(command: CommandOf<"changeRows" | "merge">): Promise<RowCounts>;
  readonly catalog: CatalogReader;
  /** Lowers SQL text, and neither resolves nor runs it. */
  read(text: string): Statement;
}

export interface ScenarioTable {
  readonly parts: readonly string[];
  /** The temporary view that holds it, if it is only to be read. */
  readonly view: string | undefined;
}

/** The scenario's session on Spark. Its errors have the scenario's own names in them. */
export interface SparkRelay {
  /** That of this call. All else lasts as long as the session. */
  readonly signal: AbortSignal | undefined;
  /** It is the same object for each call in the session. */
  readonly session: object;
  readonly onCluster: boolean;
  /** Writes go to a cluster's real tables. */
  readonly realWrites: boolean;

  // These send what they are given, as it stands.
  execute(
    plan: Wire.Plan,
    signal: AbortSignal | undefined,
    take: (response: Wire.ExecutePlanResponse) => void,
  ): Promise<void>;
  analyze(request: Wire.AnalyzePlanRequest, signal: AbortSignal | undefined): Promise<Wire.AnalyzePlanResponse>;
  config(operation: Wire.ConfigRequest.Operation): Promise<Wire.ConfigResponse>;
  addArtifact(name: string, bytes: Uint8Array): Promise<void>;

  /** Runs a statement as the scenario's own SQL is run. */
  run(statement: string): Promise<readonly Row[]>;
  /** As `run`, but `send` is given the statement as Spark must see it. It is not called if there is nothing to do. */
  redirect(statement: string, send: (statement: string) => Promise<void>): Promise<void>;
  tables(): readonly ScenarioTable[];
  /** The qualified names, given or created, that code inside Spark would not see as written. */
  hiddenNames(): readonly string[];
  /** The catalog and schema that the scenario takes to be current. */
  namespace(): readonly string[];
  /** What the scenario has under this name, if Spark holds it as a temporary view. */
  viewKind(parts: readonly string[]): "view" | "givenTable" | undefined;
  /** If the name means rows that were given to be read: a key that is the same for each spelling of it. */
  givenAs(parts: readonly string[]): string | undefined;
  schemaExists(parts: readonly string[]): Promise<boolean>;
  /** Makes a scratch schema Spark's current one, for what cannot be redirected. */
  enterScratch(): Promise<void>;
  /** Has the local Spark's cache, which all sessions share, emptied afterwards. */
  expectCaching(): Promise<void>;
  /** Sets the session apart, so that it can take code and artifacts. On the local Spark, `python` runs its UDFs. */
  ownCode(python: string | undefined): Promise<void>;
}
