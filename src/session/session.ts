import type { WriteTarget } from "../engine/engine.js";
import { SparkinError } from "../errors.js";
import { parseName } from "../sql/names.js";
import { toPlain } from "../table/plain.js";
import { callerSource } from "./caller.js";
import type { Connection } from "./connection.js";
import { asFrame, DataFrame, tableFrame } from "./data-frame.js";
import { noteCsvWrite } from "./files/csv-writes.js";
import { bindPlain } from "./parameters.js";
import { runText } from "./placed-sql.js";
import { around, subquery } from "./query.js";
import { enginePath, FILE_FORMATS, type FileOptions, filesFrame, optionTexts } from "./read-files.js";
import { pullRows } from "./snapshot.js";

/** `schema` is DDL. The rest are Spark's reader options. */
export interface ReadOptions extends FileOptions {
  readonly schema?: string;
}

/** `mode` and `partitionBy` are as on Spark's writer. The rest are Spark's writer options. */
export interface WriteOptions {
  readonly mode?: WriteTarget["mode"];
  readonly partitionBy?: string | readonly string[];
  readonly [option: string]: string | number | boolean | readonly string[] | undefined;
}

const MODES = ["error", "overwrite", "append", "ignore"];

/** What `spark.sql` gives for statements with no query among them. */
export const NO_QUERY = new DataFrame(async () => {
  throw new SparkinError("the statements given to spark.sql hold no query, so there are no rows to read");
});

/** A job's types are not checked. */
function asText(value: unknown, what: string): string {
  if (typeof value === "string") return value;
  const hint = value instanceof DataFrame ? ", not a DataFrame" : "";
  throw new SparkinError(`${what} must be a string${hint}`);
}

/** A Spark session, on whichever engine. */
export class Session {
  /** @internal */
  readonly connection: Connection;

  /** @internal */
  constructor(connection: Connection) {
    this.connection = connection;
  }

  table(name: string): DataFrame {
    return tableFrame(asText(name, "the argument of table"));
  }

  read(format: string, path: string, options?: ReadOptions): DataFrame {
    return filesFrame(asText(format, "the format to read"), asText(path, "the path to read"), options);
  }

  /** Runs statements, with `:name` and `${name}` taken from `params`. Resolves to the last query's DataFrame. */
  async sql(text: string, params: object = {}): Promise<DataFrame> {
    const source = callerSource()(asText(text, "the first argument of sql"));
    const frame = await runText(this.connection, source, bindPlain(params ?? {}));
    if (frame === undefined) return NO_QUERY;
    // Its error must be raised even if nothing reads the frame.
    if (frame.snapshot === undefined)
      await this.connection.run(await frame.toQuery(this.connection), 0, { allowDoubt: true });
    return frame;
  }

  async createView(name: string, frame: DataFrame): Promise<void> {
    const query = await asFrame(frame, "the second argument of createView").toQuery(this.connection);
    await this.connection.load(parseName(asText(name, "the first argument of createView")), query, { temporary: true });
  }

  async write(frame: DataFrame, format: string, path: string, options: WriteOptions = {}): Promise<void> {
    const { mode = "error", partitionBy = [], ...rest } = options;
    if (!MODES.includes(mode)) throw new SparkinError(`"${mode}" is not a write mode: use one of ${MODES.join(", ")}`);
    const query = await asFrame(frame, "the first argument of write").toQuery(this.connection);
    const { connection } = this;
    const target = {
      format: asText(format, "the format to write"),
      path: enginePath(connection.paths.forWriting(asText(path, "the path to write"))),
      mode,
      partitionBy: [partitionBy].flat(),
    };
    const texts = optionTexts(rest as FileOptions);
    if (connection.isScenario && !FILE_FORMATS.has(format.toUpperCase())) {
      const { jdbcWrite } = await import("./jdbc/statements.js");
      const text = await jdbcWrite(subquery(query), { ...target, options: texts }, connection);
      if (text !== undefined) return void (await connection.run(around({ text }, query)));
    }
    await connection.write(query, { ...target, options: texts });
    const header = Object.entries(texts).find(([key]) => key.toLowerCase() === "header")?.[1];
    if (format.toLowerCase() === "csv" && mode !== "ignore") noteCsvWrite(this.connection, target.path, header);
  }

  /** Rows as plain objects, with nothing lost. */
  async collect<Row = Record<string, unknown>>(frame: DataFrame): Promise<Row[]> {
    const source = asFrame(frame, "the argument of collect");
    const { columns, rows } = await this.connection.judge(() =>
      pullRows(this.connection, source, "the DataFrame", "filter, aggregate or write it"),
    );
    const repeated = columns.find(({ name }, index) => columns.findIndex((other) => other.name === name) < index);
    if (repeated !== undefined) {
      throw new SparkinError(`two columns are named ${repeated.name}, and an object holds only one: rename the other`);
    }
    const zone = await this.connection.zone();
    return rows.map(
      (row) =>
        Object.fromEntries(
          columns.map(({ name, type }, index) => [name, toPlain(row[index] ?? null, type, zone)]),
        ) as Row,
    );
  }

  /** Drops all that the session made. */
  close(): Promise<void> {
    return this.connection.close();
  }
}
