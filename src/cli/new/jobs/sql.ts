import { SparkinError, SqlError } from "../../../errors.js";
import type { Job } from "../../../jobs/job.js";
import { readSqlFile } from "../../../jobs/sql/sql-job.js";
import type { Statement } from "../../../logical/commands.js";
import type { Connection } from "../../../session/connection.js";
import { translate } from "../../../session/databricks/translate.js";
import { bindParameters, readParameters } from "../../../session/parameters.js";
import { placeSqlError, type Query } from "../../../session/query.js";
import type { Bindings } from "../../../session/script.js";
import { variablesOf } from "../../../session/variables.js";
import { lowerStatement } from "../../../sql/lower/statements.js";
import { expectsOperand } from "../../../sql/operands.js";
import { parseStatement } from "../../../sql/parse.js";
import { prepareScript } from "../../../sql/script.js";
import { type SqlSource, showPlace } from "../../../sql/source.js";
import { isSetting, splitScript } from "../../../sql/split.js";
import { isName, nameOf, type Token } from "../../../sql/tokens.js";
import { DATE, INT, TIMESTAMP } from "../../../types/data-types.js";
import { UTC } from "../../../types/zone.js";
import { READS_CLOCK } from "../../scenarios/certainty.js";
import { quoted, type StepText } from "../../scenarios/feature-text.js";
import { asType } from "../../scenarios/values.js";
import type { Inputs, JobParameter } from "../inputs.js";
import { NOW, parameterCells } from "../steps.js";
import type { JobReader } from "./reader.js";

const STATED = { INTERVAL: INT, LIMIT: INT, OFFSET: INT, DATE, TIMESTAMP };
const BEFORE_NAME = /^(FROM|JOIN|INTO|TABLE|VIEW|USE|EXISTS|UPDATE|USING|OVERWRITE|SCHEMA|DATABASE|CATALOG|AS|BY|\.)$/;
const PLACEHOLDER = /\$\{(?:(?:hivevar|hiveconf|spark|sparkconf):)?([^\s{}'"`]+)\}/g;

/** The parameters that a token opens or holds. */
function parametersAt(text: string, tokens: readonly Token[], at: number): JobParameter[] {
  const [before, token, next] = [tokens[at - 1], tokens[at] as Token, tokens[at + 1]];
  const type = STATED[before?.key as keyof typeof STATED];
  if (token.key === ":" && isName(next) && expectsOperand(tokens, at)) return [{ name: nameOf(next), type }];
  const found = [
    ...(token.text === "$" ? (/^\S*?\}/.exec(text.slice(token.start))?.[0] ?? "") : token.text).matchAll(PLACEHOLDER),
  ];
  return found.map(({ 0: written, 1: name = "" }) => {
    const isInName =
      BEFORE_NAME.test(before?.key ?? "") ||
      /\w/.test(text.charAt(token.start - 1)) ||
      /[\w.]/.test(text.charAt(token.start + written.length));
    return { name, type, isBare: token.text === "$" && !isInName };
  });
}

/** Those that neither the script nor the configuration sets. */
function parametersOf(text: string, settings: Iterable<string>): JobParameter[] {
  const known = new Set(["folder", ...settings]);
  return splitScript(text).flatMap((tokens) => {
    const found = [...tokens.keys()].flatMap((at) => parametersAt(text, tokens, at));
    const fresh = found.filter(({ name }) => !known.has(name) && known.add(name));
    const set = isSetting(tokens) ? /^SET\s+(?:\w+:)?([^\s=]+)/i.exec(text.slice(tokens[0]?.start))?.[1] : undefined;
    if (set !== undefined) known.add(set);
    return fresh;
  });
}

/** A statement as operators. In Databricks' dialect, `scratch` translates it first. */
async function readStatement(query: Query, scratch?: Connection): Promise<Statement[]> {
  const statement = scratch ? (await translate(scratch, query)).statement : query;
  try {
    return statement ? [lowerStatement(parseStatement(statement.text))] : [];
  } catch (error) {
    if (error instanceof SqlError) placeSqlError(error, statement);
    throw error;
  }
}

/** A script as operators, with its parameters and the new scenario's clock filled in. */
export async function readScript(source: SqlSource, bindings: Bindings, scratch: Connection, isDatabricks: boolean) {
  const options = {
    literals: bindings.literals,
    texts: new Map([["folder", "${folder}"], ...bindings.texts]),
    settings: variablesOf(scratch),
    now: READS_CLOCK.test(source.text) ? { instantMicros: asType(NOW, TIMESTAMP, UTC) as bigint } : undefined,
  };
  const statements: Statement[] = [];
  for (const { text, toSource } of prepareScript(source, options)) {
    const place: Query["place"] = (span) => showPlace(source, toSource(span ?? { start: 0, end: text.length }));
    statements.push(...(await readStatement({ text, place }, isDatabricks ? scratch : undefined)));
  }
  return statements;
}

export class SqlReader implements JobReader {
  readonly settings: StepText[] = [];
  readonly step: string;
  readonly code: string;

  constructor(
    private readonly job: Job,
    name: string,
    private readonly inputs: Inputs,
    private readonly scratch: Connection,
  ) {
    this.step = `I run ${quoted(name)}`;
    this.code = readSqlFile(job.path, job.label);
    inputs.parameters.push(...parametersOf(this.code, scratch.settings.keys()));
  }

  async statements(): Promise<Statement[]> {
    const { scratch } = this;
    try {
      return await this.#read(scratch.dialect === "databricks" || this.settings.length > 0);
    } catch (error) {
      if (!(error instanceof SqlError) || this.settings.length > 0) throw error;
      const statements = await this.#read(true).catch(() => Promise.reject(error));
      this.settings.push({ keyword: "Given", text: 'the dialect is "databricks"' });
      return statements;
    }
  }

  learnFrom(error: Error): void {
    if (this.settings.length > 0 || !error.message.includes("Databricks' dialect")) return;
    this.settings.push({ keyword: "Given", text: 'the dialect is "databricks"' });
    this.inputs.version++;
  }

  async #read(isDatabricks: boolean): Promise<Statement[]> {
    const source = { text: this.code, file: this.job.label, firstLine: 1, indent: 0 };
    const written = (parameterCells(this.inputs, UTC) ?? []).map(([heading = "", cell = ""]) => ({
      heading,
      cell,
      where: "",
    }));
    const statements = await readScript(
      source,
      bindParameters(readParameters(written, UTC)),
      this.scratch,
      isDatabricks,
    );
    if (statements.length === 0) throw new SparkinError(`${this.job.label} has no statement in it`);
    return statements;
  }
}
