import { createHash, randomUUID } from "node:crypto";
import type { Wire } from "../../protocol/messages.js";
import type { Connection } from "../../session/connection.js";
import { type Answer, readSetting } from "../meaning/own-requests.js";
import { option, withoutOption } from "../options.js";

type Start = Wire.WriteStreamOperationStart;

/**
 * A checkpoint that outlived its scenario would make the next one skip its rows, and on a cluster it may be that of the
 * real job. So each lies in the folder of a scratch table, which goes with the scenario wherever Spark runs.
 */
export class Checkpoints {
  readonly #connection: Connection;
  #folder: Promise<string> | undefined;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** The query, with its checkpoint moved. Two that named the same one still share it. */
  async moved(start: Start, answer: Answer): Promise<Start> {
    const named = await checkpointOf(start, answer);
    if (named === undefined || this.#isInScenario(named)) return start;
    this.#folder ??= this.#makeFolder();
    const name = createHash("sha256").update(named.replace(/\/+$/, "")).digest("hex").slice(0, 16);
    const others = withoutOption(start.options, "checkpointlocation");
    return { ...start, options: { ...others, checkpointLocation: `${await this.#folder}/_${name}` } };
  }

  #isInScenario(path: string): boolean {
    const { onCluster, folder } = this.#connection;
    return !onCluster && path.replace(/^file:\/*(?=\/)/, "").startsWith(`${folder?.()}/`) && !path.includes("/../");
  }

  async #makeFolder(): Promise<string> {
    const table = this.#connection.privateName();
    await this.#connection.run({ text: `CREATE TABLE ${table} (unused int) USING parquet` });
    const { rows } = await this.#connection.rows({ text: `DESCRIBE TABLE EXTENDED ${table}` });
    return String(rows.find(([name]) => name === "Location")?.[1]);
  }
}

/** As ResolveWriteToStream.resolveCheckpointLocation has it. Without one, Spark makes a temporary one or fails. */
async function checkpointOf({ options, queryName }: Start, answer: Answer): Promise<string | undefined> {
  const own = option(options, "checkpointlocation");
  if (own !== undefined) return own;
  const common = await readSetting("spark.sql.streaming.checkpointLocation", answer);
  return common && `${common}/${queryName || randomUUID()}`;
}
