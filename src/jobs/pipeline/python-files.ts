import type { Connection } from "../../session/connection.js";
import { NO_BINDINGS, prepare } from "../../session/script.js";
import { parseName } from "../../sql/names.js";
import { splitAtCommas } from "../../sql/outline/lists.js";
import { readColumns } from "../../sql/pipeline/columns.js";
import type { Changes, DataSetKind, DeclaredColumn, Expectation } from "../../sql/pipeline/definitions.js";
import { tokenize } from "../../sql/tokens.js";
import type { CallPython } from "../python/exchange.js";
import type { Settings } from "./flow-settings.js";
import { type FlowRows, type Name, type Rule, withoutLive } from "./graph.js";
import type { Loading } from "./sql-files.js";
import { after, type Operation, type Streaming, UNKNOWN } from "./streaming.js";

/** As python/sparkin_job/pipeline/flows.py describes it. */
interface Declaration {
  readonly declares: "dataSet" | "flow";
  readonly id: number;
  readonly kind: DataSetKind;
  readonly name: string;
  readonly target: string;
  readonly site: string;
  readonly settings: Settings;
  readonly once: boolean | null;
  readonly schema: string | readonly [name: string, type: string, nullable: boolean][] | null;
  /** A condition that is null is a column. */
  readonly expectations: readonly Expectation<string | null>[];
}

/** A part of a frame. It names its inputs by their places in the list of parts. */
interface Part {
  readonly source: Streaming | null;
  readonly inputs: readonly number[];
  readonly operations: readonly Operation[];
}

interface FlowOutcome {
  readonly streams: boolean | null;
  readonly watermark: boolean;
  readonly changes: Changes | null;
  /** The frame itself is the last. */
  readonly parts: readonly Part[];
}

function streamingOf(parts: readonly Part[]): Streaming {
  const known: Streaming[] = [];
  for (const { source, inputs, operations } of parts)
    known.push(after(inputs.length === 0 ? [source ?? UNKNOWN] : inputs.map((at) => known[at] ?? UNKNOWN), operations));
  return known.at(-1) ?? UNKNOWN;
}

/** DLT takes a name with a hyphen or a space as it stands. */
export const nameFromPython = (name: string): Name => (name.includes("`") ? parseName(name) : name.trim().split("."));

function columnsOf({ schema }: Declaration): readonly DeclaredColumn[] {
  if (typeof schema === "string") return readColumns(splitAtCommas(tokenize(schema)), schema).columns;
  return (schema ?? []).map(([name, type, nullable]) => ({ name, type, notNull: !nullable, generated: undefined }));
}

/** With the scenario's clock in it. */
function conditionOf(connection: Connection, text: string, where: string): string {
  const opening = "SELECT 1 WHERE ";
  const source = { text: `${opening}(${text}\n)`, file: `the expectation at ${where}`, firstLine: 1, indent: 0 };
  return prepare(connection, source, NO_BINDINGS)[0]?.text.slice(opening.length) ?? text;
}

function rulesOf(connection: Connection, { id, expectations }: Declaration, where: string): Rule[] {
  const place = () => `in an expectation at ${where}`;
  return expectations.map(({ condition, ...rule }, position) => {
    if (condition !== null) return { ...rule, condition: { text: conditionOf(connection, condition, where), place } };
    const column = `__sparkin_test_${id}_${position}`;
    return { ...rule, condition: { text: column, place }, test: [id, position, column] };
  });
}

/** Takes what Python has declared since the last time. `showSite` names a line of it for messages. */
export async function takeDeclarations(
  { connection, graph }: Loading,
  python: CallPython,
  showSite: (site: string) => string,
) {
  for (const declaration of await python<Declaration[]>({ kind: "declarations" })) {
    const { id, name, target, site } = declaration;
    const where = showSite(site);
    const expectations = rulesOf(connection, declaration, where);
    if (declaration.declares === "dataSet") {
      // In Apache Spark, a table is always a streaming one.
      const kind =
        declaration.kind === "table" && connection.dialect === "spark" ? "streaming table" : declaration.kind;
      graph.add({
        name: withoutLive(nameFromPython(name)),
        kind,
        columns: columnsOf(declaration),
        settings: declaration.settings,
        expectations,
        where,
      });
      continue;
    }
    const read = async (rules: readonly Rule[]): Promise<FlowRows> => {
      const view = connection.privateName();
      const tests = rules.flatMap(({ test }) => (test ? [test] : []));
      const { streams, watermark, changes, parts } = await python<FlowOutcome>({
        kind: "flow",
        id,
        view,
        tests,
        where,
      });
      const query = { text: `SELECT * FROM ${view}`, place: () => `in the DataFrame of ${name}, at ${where}` };
      return {
        query,
        streams: streams ?? undefined,
        watermark,
        changes: changes ?? undefined,
        streaming: streamingOf(parts),
      };
    };
    graph.flows.push({
      name,
      target: withoutLive(nameFromPython(target)),
      where,
      settings: declaration.settings,
      once: declaration.once === true,
      expectations,
      read,
    });
  }
}
