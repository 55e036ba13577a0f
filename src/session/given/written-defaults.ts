import type { ClientCall } from "../../engine/client-call.js";
import type { EngineSession, RunOptions } from "../../engine/engine.js";
import { SqlError } from "../../errors.js";
import type { Statement } from "../../sql/ast.js";
import { clockEdits } from "../../sql/clock.js";
import { columnsLeftOut, defaultEdits, requireNoneLeftOut } from "../../sql/ddl/left-out.js";
import { editWhole } from "../../sql/edits.js";
import type { Target } from "../../sql/outline/statement.js";
import { parseStatement, unlessUnreadable } from "../../sql/parse.js";
import { tokenize } from "../../sql/tokens.js";
import type { Declaration, DeclaredColumn } from "../../table/declaration.js";

/** A declared table that a statement puts rows in. */
export interface WrittenTo {
  readonly target: Target;
  readonly table: Declaration;
}

/** The table with the fixed time in its defaults, if there is one. */
function atTime(table: Declaration, now: bigint | undefined): Declaration {
  if (now === undefined) return table;
  const fixed = (column: DeclaredColumn): DeclaredColumn => {
    const { filling } = column;
    if (filling?.kind !== "default") return column;
    const edits = clockEdits(tokenize(filling.sql), { instantMicros: now }, []);
    return { ...column, filling: { ...filling, sql: editWhole(filling.sql, edits).text } };
  };
  return { ...table, columns: table.columns.map(fixed) };
}

function treeOf(text: string): Statement | undefined {
  const statement = unlessUnreadable(() => parseStatement(text));
  return statement?.kind === "otherStatement" ? undefined : statement;
}

/** For a statement that cannot be given its defaults. It runs first, so that Spark reports any syntax error. */
async function asItStands<T>(text: string, written: readonly WrittenTo[], run: Promise<T>): Promise<T> {
  const result = await run;
  for (const { target, table } of written) requireNoneLeftOut(tokenize(text), target, table);
  return result;
}

/** Runs a statement with the defaults that it leaves out written in. */
export async function runWithDefaults(
  engine: EngineSession,
  text: string,
  written: readonly WrittenTo[],
  options?: RunOptions,
) {
  const table = written[0]?.table;
  const statement = table && treeOf(text);
  if (!table || !statement) return asItStands(text, written, engine.run(text, options));
  let queried: string[] | undefined;
  if (statement.kind === "insert" && statement.byName) {
    const opening = statement.with.length > 0 ? text.slice(0, statement.with.at(-1)?.end) : "";
    const query = text.slice(statement.query.start, statement.query.end);
    queried = (await engine.run(`${opening} SELECT * FROM (${query}\n) LIMIT 0`))?.columns.map(({ name }) => name);
  }
  const edited = editWhole(text, defaultEdits(text, statement, atTime(table, options?.now), queried));
  return engine.run(edited.text, options).catch((error) => {
    if (error instanceof SqlError && error.span) error.span = edited.toSource(error.span);
    throw error;
  });
}

/** Makes a client's call, with the defaults that its statement or its frame leaves out. */
export async function serveWithDefaults<Reply>(
  engine: EngineSession,
  call: ClientCall<Reply>,
  text: string,
  written: readonly WrittenTo[],
  signal: AbortSignal | undefined,
): Promise<Reply> {
  const table = written[0] && atTime(written[0].table, call.now);
  if (!table?.columns.some(({ filling }) => filling)) return engine.serve(call, signal);
  const { frameWrite, write } = call;
  if (frameWrite) {
    const added = columnsLeftOut(await frameWrite.columnNames(engine, signal), table);
    return engine.serve(added.length > 0 ? frameWrite.adding(added) : call, signal);
  }
  const statement = treeOf(text);
  // The query of an INSERT BY NAME may need the call's arguments, so its columns cannot be asked for.
  if (!statement || (statement.kind === "insert" && statement.byName) || write?.kind !== "statement")
    return asItStands(text, written, engine.serve(call, signal));
  const edits = defaultEdits(text, statement, table);
  return engine.serve(edits.length > 0 ? write.saying(editWhole(text, edits).text) : call, signal);
}
