import { SparkinError } from "../../errors.js";
import { nearest } from "../../nearest.js";
import type { Connection } from "../../session/connection.js";
import type { Query } from "../../session/query.js";
import { isPath, sqlName } from "../../sql/names.js";
import { rowsOf } from "./data-set-rows.js";
import { FlowSettings } from "./flow-settings.js";
import {
  type DataSet,
  type FlowRows,
  type Graph,
  keyOf,
  type Name,
  type Namespace,
  qualified,
  shown,
  withoutLive,
} from "./graph.js";
import { checkViewRead } from "./stream-checks.js";
import { type Streaming, UNKNOWN } from "./streaming.js";

/** A name in a query. */
export interface Reference {
  readonly name: Name;
  readonly where: string;
  /** Undefined if it may be read either way. */
  readonly asStream: boolean | undefined;
  /** The namespace of the query's file. */
  readonly within?: Namespace | undefined;
}

interface Built {
  readonly table: Name;
  readonly view?: Pick<FlowRows, "streams" | "streaming"> | undefined;
}

/** The table that a name means, and what reading it gives. */
interface Read {
  readonly table: Name;
  readonly streaming: Streaming;
}

/** One full refresh. A data set is built when something first reads it. */
export class Refresh {
  /** The given tables that stood for data sets. */
  readonly stoodIn: Name[] = [];
  readonly #built = new Map<DataSet, Built>();
  readonly #building: DataSet[] = [];
  readonly #settings: FlowSettings;

  /** `hinted` is the namespace that the settings suggest, for a name that means nothing otherwise. */
  constructor(
    private readonly connection: Connection,
    private readonly graph: Graph,
    private readonly given: readonly Name[],
    private readonly hinted: Namespace,
  ) {
    this.#settings = new FlowSettings(connection);
  }

  async run(): Promise<void> {
    this.graph.check();
    for (const dataSet of this.graph.dataSets) await this.#build(dataSet);
  }

  /** Builds the data set of that name, if there is one. */
  async resolve({ name: written, where, asStream, within = {} }: Reference): Promise<Read> {
    const { connection, graph } = this;
    if (isPath(written)) return { table: written, streaming: { isStream: asStream } };
    const [short, name] = [withoutLive(written), qualified(withoutLive(written), within)];
    const tables = await connection.tableNames();
    const there = (wanted: Name) =>
      tables.find((table) => keyOf(table, graph.namespace) === keyOf(wanted, graph.namespace));
    const own = graph.find(name) ?? graph.find(short);
    const source = own ? undefined : (there(name) ?? there(short));
    const dataSet = own ?? (source ? undefined : graph.find(name, { ...this.hinted, ...graph.namespace }));
    if (dataSet && this.#building.length === 0)
      throw new SparkinError(
        `${where}: ${shown(name)} is not built until all the files have loaded: read it inside a query function`,
      );
    if (dataSet && (own || dataSet !== this.#building.at(-1))) {
      const { table, view } = await this.#build(dataSet);
      checkViewRead(dataSet, view?.streams, asStream, where);
      const inherited = dataSet.kind === "view" ? (view?.streaming ?? UNKNOWN) : {};
      return { table, streaming: { ...inherited, isStream: asStream } };
    }
    if (source !== undefined || connection.onCluster) {
      // Any other may be a temporary view that Python has made of a stream.
      const isKnown = asStream || this.#givenAs(source ?? name) !== undefined;
      return { table: source ?? name, streaming: isKnown ? { isStream: asStream } : UNKNOWN };
    }
    const near = nearest(shown(name), [...graph.dataSets.map((each) => shown(each.name)), ...this.given.map(shown)]);
    const mend = `${near === undefined ? "Add" : `Did you mean ${near}? If not, add`}: Given a table "${shown(name)}":`;
    throw new SparkinError(`${where}: ${shown(name)} is neither a data set of the pipeline nor a given table. ${mend}`);
  }

  async #build(dataSet: DataSet): Promise<Built> {
    const built = this.#built.get(dataSet) ?? this.#standIn(dataSet) ?? (await this.#compute(dataSet));
    this.#built.set(dataSet, built);
    return built;
  }

  #givenAs(name: Name): Name | undefined {
    const { namespace } = this.graph;
    return this.given.find((given) => keyOf(given, namespace) === keyOf(name, namespace));
  }

  #standIn({ name }: DataSet): Built | undefined {
    const table = this.#givenAs(name);
    if (table) this.stoodIn.push(table);
    return table && { table };
  }

  async #compute(dataSet: DataSet): Promise<Built> {
    if (this.#building.includes(dataSet)) {
      const circle = [...this.#building.slice(this.#building.indexOf(dataSet)), dataSet].map(({ name }) => shown(name));
      throw new SparkinError(
        `${dataSet.where}: the pipeline has a cycle, in which ${circle.join(" reads ")}. Have one of them read a source instead`,
      );
    }
    this.#building.push(dataSet);
    const { query, view } = await rowsOf(this.connection, dataSet, this.graph.flowsInto(dataSet), this.#settings);
    this.#building.pop();
    await this.#publish(dataSet.name, query);
    return { table: dataSet.name, view };
  }

  /** Under its name as written, and as the spec's schema and catalog make it. */
  async #publish(name: Name, query: Query): Promise<void> {
    await this.connection.load(name, query);
    const full = qualified(name, this.graph.namespace);
    for (let length = name.length + 1; length <= full.length; length++)
      await this.connection.load(full.slice(-length), { text: `SELECT * FROM ${sqlName(name)}` });
  }
}
