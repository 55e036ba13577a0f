import { SparkinError } from "../../errors.js";
import type { Query } from "../../session/query.js";
import type { Changes, DataSetKind, DeclaredColumn, Expectation } from "../../sql/pipeline/definitions.js";
import { quoteNameIfNeeded } from "../../types/data-types.js";
import type { Settings } from "./flow-settings.js";
import type { Streaming } from "./streaming.js";

export type Name = readonly string[];

/** The catalog and the schema that a short name leaves out, as far as they are known. */
export interface Namespace {
  readonly catalog?: string | undefined;
  readonly schema?: string | undefined;
}

export interface Rule extends Expectation<Query> {
  /** Gives the text to run in place of a query that holds the condition, having measured it. */
  readonly inspect?: (query: Query) => Promise<Query>;
  /** For a condition that is a column of Python's: the declaration that has it, its place there, and its name. */
  readonly test?: readonly [id: number, position: number, column: string];
}

export interface DataSet {
  readonly name: Name;
  readonly kind: DataSetKind;
  readonly columns: readonly DeclaredColumn[];
  readonly expectations: readonly Rule[];
  /** For each of its flows that does not set them itself. */
  readonly settings?: Settings;
  /** As in "flow/clean.sql:3". */
  readonly where: string;
}

export interface FlowRows {
  readonly query: Query;
  /** Undefined if that is not known. */
  readonly streams: boolean | undefined;
  readonly watermark: boolean;
  readonly changes: Changes | undefined;
  readonly streaming: Streaming;
}

export interface Flow {
  readonly name: string;
  readonly target: Name;
  readonly where: string;
  readonly once: boolean;
  readonly settings: Settings;
  readonly expectations: readonly Rule[];
  /** Builds all that it reads. */
  read(rules: readonly Rule[]): Promise<FlowRows>;
}

export const shown = (name: Name): string => name.map(quoteNameIfNeeded).join(".");

/** DLT's own data sets were once all in the schema LIVE. */
export const withoutLive = (name: Name): Name =>
  name.length === 2 && /^live$/i.test(name[0] ?? "") ? name.slice(1) : name;

export function qualified(name: Name, { catalog, schema }: Namespace): Name {
  const inSchema = name.length === 1 && schema !== undefined ? [schema, ...name] : name;
  return inSchema.length === 2 && catalog !== undefined ? [catalog, ...inSchema] : inSchema;
}

export const keyOf = (name: Name, namespace: Namespace): string => shown(qualified(name, namespace)).toLowerCase();

/** A pipeline's data sets, and the flows that fill them. */
export class Graph {
  readonly dataSets: DataSet[] = [];
  readonly flows: Flow[] = [];

  constructor(readonly namespace: Namespace) {}

  find(name: Name, namespace = this.namespace): DataSet | undefined {
    return this.dataSets.find((dataSet) => keyOf(dataSet.name, namespace) === keyOf(name, namespace));
  }

  add(dataSet: DataSet): void {
    const earlier = this.find(dataSet.name);
    if (earlier)
      throw new SparkinError(
        `${dataSet.where}: ${shown(dataSet.name)} is already defined, at ${earlier.where}: rename one of them`,
      );
    this.dataSets.push(dataSet);
  }

  flowsInto(dataSet: DataSet): Flow[] {
    return this.flows.filter(({ target }) => this.find(target) === dataSet);
  }

  /** Throws for what makes a pipeline fail before it runs anything. */
  check(): void {
    for (const flow of this.flows) {
      const { name, target, where } = flow;
      const dataSet = this.find(target);
      if (dataSet === undefined)
        throw new SparkinError(
          `${where}: the flow ${name} writes to ${shown(target)}, which the pipeline lacks: declare it as a streaming table`,
        );
      const flows = this.flowsInto(dataSet);
      if (flows.length > 1 && (dataSet.kind === "materialized view" || dataSet.kind === "view"))
        throw new SparkinError(
          `${dataSet.where}: the ${dataSet.kind} ${shown(target)} has more than one flow: make it a streaming table`,
        );
      const namesake = flows.find((other) => other.name.toLowerCase() === name.toLowerCase());
      if (namesake !== flow)
        throw new SparkinError(
          `${where}: a flow called ${name} is already defined, at ${namesake?.where}: give each a name of its own`,
        );
    }
  }
}
