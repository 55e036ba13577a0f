import { SparkError } from "../../errors.js";
import type { JoinedTable, QueryResult } from "../engine.js";
import { sparkFailure } from "./connect/failure.js";
import { type Catalog, shownName } from "./names/catalog.js";
import { Sender } from "./sender.js";
import type { Site } from "./site.js";
import { explainMissingFile } from "./unreachable-files.js";

/** Hands the scenario's own statement to a joined client, and sends only what sparkin needs around it. */
export class RelayingSender extends Sender {
  readonly #send: (sql: string) => Promise<void>;

  constructor({ client, options }: Sender, send: (sql: string) => Promise<void>) {
    super(client, options);
    this.#send = send;
  }

  override async query(sql: string): Promise<QueryResult> {
    await this.#send(sql);
    return { columns: [], rows: [], rowCount: 0 };
  }

  override command(sql: string): Promise<void> {
    return this.#send(sql);
  }

  override async script(sql: string): Promise<undefined> {
    await this.#send(sql);
  }
}

export function joinedTables(catalog: Catalog): JoinedTable[] {
  const owned = catalog.entries.map(({ written, view, held }) => ({ parts: written, view: held ? written[0] : view }));
  const views = [...catalog.jobViews].map((name) => ({ parts: [name], view: name }));
  return [...new Map([...owned, ...views].map((table) => [shownName(table.parts).toLowerCase(), table])).values()];
}

/** An error that a joined client got, as the session would have raised it. */
export function explainJoined(message: string, catalog: Catalog, site: Site): Error {
  const exception = { className: "SparkException", message, condition: undefined, errorId: undefined };
  const error = sparkFailure({ ...exception, message: message.replace(/^\w+: (?=\[)/, "") }, [], undefined);
  if (!(error instanceof SparkError)) return error;
  return (site.shared && explainMissingFile(error)) || new SparkError(undefined, catalog.restoreNames(message));
}
