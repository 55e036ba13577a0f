import { sqlName } from "../names.js";
import { spanOver, splitAtCommas } from "../outline/lists.js";
import { afterWords, constantName, nameAt, outermost } from "../outline/name-at.js";
import { classify, type Target } from "../outline/statement.js";
import { joinPieces, type Piece, replace, type Splice } from "../splice.js";
import type { Token } from "../tokens.js";
import { keyColumnsAt } from "./keys.js";
import { clusterByAt, propertiesKept, rewriteCreateTable } from "./tables.js";

/** What a statement of Databricks comes to on Spark. */
export interface CommandRewrite {
  /** A statement to run first. */
  readonly beforehand?: string;
  /** "nothing" if the statement changes nothing that a scenario can see. */
  readonly splices: readonly Splice[] | "nothing";
  /** A query to run afterwards, which fails if what was left out names a table or a column that is not there. */
  readonly check?: readonly Piece[] | undefined;
}

const GOVERNANCE =
  /^(GRANT|REVOKE|DENY|(CREATE|ALTER) (CATALOG|(EXTERNAL )?VOLUME|EXTERNAL LOCATION|STORAGE CREDENTIAL)|COMMENT ON (CATALOG|SCHEMA|DATABASE|VOLUME|COLUMN)) /;
const LABELS = /^((SET )?OWNER TO|(UN)?SET TAGS|DROP (PRIMARY|FOREIGN) KEY|(EN|DIS)ABLE PREDICTIVE OPTIMIZATION) /;

function checkOf(table: Target, columns: readonly (readonly Token[])[], where?: readonly Token[]): Piece[] {
  const list = joinPieces([["1"], ...columns.map((column) => [spanOver(column)])], ", ");
  const condition = where ? [" AND (", spanOver(where), ")"] : [];
  return ["SELECT ", ...list, " FROM ", { start: table.start, end: table.end }, " WHERE false", ...condition];
}

function optimizeCheck(tokens: readonly Token[], table: Target): Piece[] {
  const indexOf = (key: string) => outermost(tokens, table.next).find((index) => tokens[index]?.key === key);
  const [where, zorder = tokens.length] = [indexOf("WHERE"), indexOf("ZORDER")];
  const columns = splitAtCommas(tokens.slice(zorder + 2).filter(({ key }) => key !== "(" && key !== ")"));
  return checkOf(table, columns, where === undefined ? undefined : tokens.slice(where + 1, zorder));
}

/** What may follow the table's name. */
const UPKEEP_CLAUSES: Readonly<Record<string, RegExp>> = {
  OPTIMIZE: /^(FULL )?($|WHERE \S|ZORDER BY \S)/,
  VACUUM: /^((FULL|LITE|DRY RUN|RETAIN _ HOURS) )*($|USING INVENTORY )/,
};

/** Undefined for a form that Databricks does not have, which the engine then rejects. */
function upkeep(tokens: readonly Token[], target: Target | undefined): CommandRewrite | undefined {
  const verb = tokens[0]?.key ?? "";
  const clauses = UPKEEP_CLAUSES[verb];
  // A path in quotes is no target.
  const next = target?.next ?? (tokens[1]?.kind === "string" ? 2 : undefined);
  if (clauses && tokens.length < 2) return undefined;
  if (clauses && next !== undefined && afterWords(tokens, next, clauses) === undefined) return undefined;
  if (target === undefined) return { splices: "nothing" };
  if (verb === "OPTIMIZE") return { splices: "nothing", check: optimizeCheck(tokens, target) };
  const listed = tokens.findIndex(({ key }, at) => key === "COLUMNS" && tokens[at - 1]?.key === "FOR");
  return { splices: "nothing", check: checkOf(target, listed < 0 ? [] : splitAtCommas(tokens.slice(listed + 1))) };
}

/** The columns that an ALTER TABLE names, if it only labels or tunes the table. */
function columnsOfIdleChange(tokens: readonly Token[], at: number): Token[][] | undefined {
  if (afterWords(tokens, at, LABELS) !== undefined) return [];
  const properties = afterWords(tokens, at, /^SET TBLPROPERTIES (?=\()/);
  if (properties !== undefined) return propertiesKept(tokens, properties).length === 0 ? [] : undefined;
  if (tokens[at]?.key === "ADD") return keyColumnsAt(tokens, at + 1)?.map((column) => [column]);
  const column = afterWords(tokens, at, /^(ALTER|CHANGE) (COLUMN )?(?=\S+ (COMMENT _ $|(UN)?SET TAGS ))/);
  return column === undefined ? clusterByAt(tokens, at)?.columns : [tokens.slice(column, column + 1)];
}

function use(
  tokens: readonly Token[],
  parts: readonly string[],
  isCatalog: boolean,
  onCluster: boolean,
): CommandRewrite {
  const whole = spanOver(tokens);
  if (onCluster) return { splices: isCatalog ? [replace(whole, `SET CATALOG ${sqlName(parts)}`)] : [] };
  // The workspace has its catalogs and schemas already, and a scenario gives only tables.
  const schema = sqlName(isCatalog ? [...parts, "default"] : parts);
  return { beforehand: `CREATE SCHEMA IF NOT EXISTS ${schema}`, splices: [replace(whole, `USE ${schema}`)] };
}

/** A scenario's schemas have no place of their own, and no properties. */
function createSchema(tokens: readonly Token[], schema: Target): CommandRewrite {
  return { splices: [replace({ start: schema.start, end: spanOver(tokens).end }, sqlName(schema.parts))] };
}

/** Undefined for a statement that has the same form on Spark, whatever its queries hold. */
export function rewriteCommand(tokens: readonly Token[], onCluster: boolean): CommandRewrite | undefined {
  const starts = (pattern: RegExp) => afterWords(tokens, 0, pattern);
  if (starts(GOVERNANCE) !== undefined) return { splices: "nothing" };
  const catalog = starts(/^(USE|SET) CATALOG (?=[^=\s]+ )/);
  const name = catalog === undefined ? undefined : nameAt(tokens, catalog);
  const parts = name?.next === tokens.length ? name.parts : catalog && constantName(tokens.slice(catalog));
  if (parts) return use(tokens, parts, true, onCluster);

  const [target] = classify(tokens).targets;
  if (starts(/^(OPTIMIZE|VACUUM|ANALYZE TABLE|REORG TABLE|COMMENT ON TABLE) /) !== undefined)
    return upkeep(tokens, target);
  if (target === undefined) return undefined;
  if (target.verb === "use" && target.next === tokens.length) return use(tokens, target.parts, false, onCluster);
  if (target.verb === "createSchema" && !onCluster) return createSchema(tokens, target);
  if (target.verb === "alterSchema" && afterWords(tokens, target.next, LABELS) !== undefined)
    return { splices: "nothing" };
  if (target.verb === "createTable") {
    const { splices, named } = rewriteCreateTable(tokens, target);
    return { splices, check: named.length > 0 ? checkOf(target, named) : undefined };
  }
  const columns = target.words.startsWith("ALTER") ? columnsOfIdleChange(tokens, target.next) : undefined;
  return columns && { splices: "nothing", check: checkOf(target, columns) };
}
