import { SparkinError, SqlError } from "../errors.js";
import { clockAliases, clockEdits, type FixedClock } from "./clock.js";
import { applyEdits, type EditedText, editWhole } from "./edits.js";
import { refuseLiveTimes } from "./live-time.js";
import { refuseSqlNotebookCode } from "./notebook.js";
import { spanOver } from "./outline/lists.js";
import { literalEdits, textEdits } from "./parameters.js";
import { type SqlSource, showPlace } from "./source.js";
import { isSetting, splitScript } from "./split.js";
import { type Token, tokenize } from "./tokens.js";
import { applySetting, type Variables } from "./variables.js";

export interface ScriptOptions {
  /** The SQL literal for each `:name`. */
  readonly literals: ReadonlyMap<string, string>;
  /** The text for each `${name}`. */
  readonly texts: ReadonlyMap<string, string>;
  /** The session's settings. `texts` hide them, until the script sets the same name. */
  readonly settings?: Variables;
  readonly now?: FixedClock;
}

/** One statement, ready for an engine. `toSource` maps a span of its text to a span of the source's. */
export type PreparedStatement = EditedText;

function bind(
  source: SqlSource,
  statement: readonly Token[],
  variables: Variables,
  options: ScriptOptions,
): PreparedStatement {
  const range = spanOver(statement);
  const texts = textEdits(source, statement, variables);
  const literals = isSetting(statement) ? [] : literalEdits(source, statement, options.literals);
  return applyEdits(source.text, range, [...texts, ...literals]);
}

function fixClock(
  source: SqlSource,
  bound: PreparedStatement,
  clock: FixedClock,
  aliases: readonly string[],
): PreparedStatement {
  const tokens = tokenize(bound.text);
  if (isSetting(tokens)) return bound;
  try {
    refuseLiveTimes(tokens);
    const fixed = editWhole(bound.text, clockEdits(tokens, clock, aliases));
    return { text: fixed.text, toSource: (span) => bound.toSource(fixed.toSource(span)) };
  } catch (error) {
    if (!(error instanceof SqlError) || error.span === undefined) throw error;
    throw new SparkinError(`${error.message}\n${showPlace(source, bound.toSource(error.span))}`);
  }
}

/** Splits a script into statements, fills in its parameters and fixes its clock. Any SQL will do: nothing is parsed. */
export function prepareScript(source: SqlSource, options: ScriptOptions): PreparedStatement[] {
  refuseSqlNotebookCode(source);
  const variables: Variables = new Map(options.settings);
  for (const [name, text] of options.texts) variables.set(name, { text, isSetting: false });
  const statements = splitScript(source.text).map((tokens) => {
    const statement = bind(source, tokens, variables, options);
    applySetting(variables, statement.text);
    return statement;
  });
  const { now } = options;
  if (now === undefined) return statements;
  const aliases = clockAliases(tokenize(source.text));
  return statements.map((statement) => fixClock(source, statement, now, aliases));
}
