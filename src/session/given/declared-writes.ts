import type { ClientCall } from "../../engine/client-call.js";
import type { EngineSession, RunOptions } from "../../engine/engine.js";
import { SparkinError } from "../../errors.js";
import { classify, type Target } from "../../sql/outline/statement.js";
import { tokenize } from "../../sql/tokens.js";
import { type Declaration, tableKey } from "../../table/declaration.js";
import { withinChecks } from "./written-checks.js";
import { runWithDefaults, serveWithDefaults, type WrittenTo } from "./written-defaults.js";

// Neither engine's stored tables have a declaration's defaults or checks, so each write is held to them here.

/** A session, as a write finds it. */
export interface Writing {
  readonly engine: EngineSession;
  /** The stored tables that have a default, a generated column or a check, by their keys. */
  readonly tables: Map<string, Declaration>;
  /** The current one. */
  readonly schema: string;
}

const inSchema = (name: readonly string[], schema: string) => (name.length === 1 ? [schema, ...name] : name);

/** The declaration behind a name as it is written, which a USE may have made short. */
async function declarationOf(name: readonly string[], { engine, tables, schema }: Writing) {
  const endingIn = (parts: readonly string[]): Declaration[] =>
    [...tables.values()].filter((table) => tableKey(table.name.slice(-parts.length)) === tableKey(parts));
  const asWritten = tables.get(tableKey(name));
  if (!endingIn(name).some((table) => table.name.length > name.length)) return asWritten;
  const full = inSchema(name, schema);
  const isWhole = (await engine.tableNames()).some((other) => tableKey(other) === tableKey(full));
  // Otherwise it is in whichever catalog is current.
  const [table, rival] = isWhole ? [tables.get(tableKey(full))] : endingIn(full);
  if (rival) throw new SparkinError(`"${name.join(".")}" is declared in two catalogs: write its full name`);
  return table ?? asWritten;
}

const putsRows = ({ words }: Target): boolean => /^(INSERT|MERGE|UPDATE)\b/.test(words);
const replacesTable = ({ words }: Target): boolean => /^(DROP|(CREATE OR )?REPLACE)( EXTERNAL)? TABLE\b/.test(words);

/** Makes the write that a statement describes. A table that the job has replaced has none of the declaration's rules. */
async function asDeclared<T>(
  session: Writing,
  text: string,
  write: (written: readonly WrittenTo[]) => Promise<T>,
  replacesTarget = false,
): Promise<T> {
  const { targets } = classify(tokenize(text));
  const written: WrittenTo[] = [];
  for (const target of replacesTarget ? [] : targets.filter(putsRows)) {
    const table = await declarationOf(target.parts, session);
    if (table) written.push({ target, table });
  }
  const result = await withinChecks(session.engine, written, () => write(written));
  for (const { parts } of replacesTarget ? targets : targets.filter(replacesTable))
    session.tables.delete(tableKey(inSchema(parts, session.schema)));
  return result;
}

export const runAsDeclared = (session: Writing, text: string, options?: RunOptions) =>
  asDeclared(session, text, (written) => runWithDefaults(session.engine, text, written, options));

/** `text` is the call's statement, or the one that stands for it. */
export const serveAsDeclared = <Reply>(session: Writing, call: ClientCall<Reply>, text: string, signal?: AbortSignal) =>
  asDeclared(
    session,
    text,
    (written) => serveWithDefaults(session.engine, call, text, written, signal),
    call.frameWrite?.replacesTable,
  );
