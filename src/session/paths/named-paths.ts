import { wordOf } from "../../sql/outline/lists.js";
import { classify } from "../../sql/outline/statement.js";
import type { Token } from "../../sql/tokens.js";
import { FILE_FORMATS } from "../read-files.js";

/** A path in a statement. Adjacent strings are one path, so it has a first token and a last. */
export interface NamedPath {
  readonly first: Token;
  readonly last: Token;
  readonly path: string;
  /** With `updating`, what is there is read, and may then be changed. */
  readonly use: "reading" | "writing" | "updating";
  readonly format: string;
  /** `table` is a table's own path, which starts from its schema's folder. `name` may be a table's or a column's. */
  readonly form: "path" | "table" | "name" | "column";
}

const BEFORE_TABLE = /^(FROM|JOIN|INTO|OVERWRITE|TABLE|UPDATE|USING|CLONE)$/;
/** Delta Lake's statements, which take a path in quotes where others take a name. */
const DELTA_STATEMENT = /^(VACUUM|OPTIMIZE|DESC(RIBE)? (HISTORY|DETAIL))$/;

const textOf = (token: Token | undefined): string => (token ? wordOf(token) : "");

/** The paths in a statement: as in csv.`x`, `DIRECTORY 'x'`, `LOCATION 'x'` and `OPTIONS (path 'x')`. */
export function namedPaths(tokens: readonly Token[]): NamedPath[] {
  const keys = tokens.map(({ key }) => key);
  const { kind, targets } = classify(tokens);
  const format = textOf(tokens[keys.indexOf("USING") + 1]);
  const queryAt = keys.findIndex((key) => /^(SELECT|VALUES|CLONE)$/.test(key));
  const defines = /^(CREATE|REPLACE|ALTER)$/.test(keys[0] ?? "");
  const isView = targets.some(({ verb }) => verb.endsWith("View"));
  const tableUse = queryAt >= 0 || keys.slice(0, 3).includes("REPLACE") ? "writing" : "updating";

  function ofName(index: number): Pick<NamedPath, "use" | "format" | "form"> | undefined {
    const [before = "", source = "", dot] = [3, 2, 1].map((back) => tokens[index - back]).map(textOf);
    if (dot !== "." || !FILE_FORMATS.has(source.toUpperCase())) return undefined;
    const verb = targets.find(({ next }) => next === index + 1)?.verb;
    const isListed = before === "," && /[./]/.test(textOf(tokens[index]));
    const form = verb || isListed || BEFORE_TABLE.test(before.toUpperCase()) ? "name" : "column";
    const use = verb === undefined || verb === "look" ? "reading" : verb === "createTable" ? tableUse : "updating";
    return { use, format: source, form };
  }

  function ofString(index: number): Pick<NamedPath, "use" | "format" | "form"> | undefined {
    const [twoBack, before] = [keys[index - 2], keys[index - 1]];
    const isClause = queryAt < 0 || index < queryAt || kind === "directory";
    if (before === "DIRECTORY" && /^(OVERWRITE|LOCAL)$/.test(twoBack ?? ""))
      return { use: "writing", format, form: "path" };
    if (before === "INPATH" || (before === "(" && twoBack === "TABLE_CHANGES_BY_PATH"))
      return { use: "reading", format: "delta", form: "table" };
    if (index <= 2 && DELTA_STATEMENT.test(keys.slice(0, index).join(" ")))
      return { use: kind === "query" ? "reading" : "updating", format: "delta", form: "path" };
    if (before === "LOCATION" && defines && isClause) return { use: tableUse, format, form: "table" };
    const option = textOf(tokens[index - (before === "=" ? 2 : 1)]).toLowerCase();
    if (keys[keys.lastIndexOf("(", index) - 1] !== "OPTIONS" || !/^(path|basepath)$/.test(option)) return undefined;
    if (kind === "directory") return { use: "writing", format, form: "path" };
    return isView ? { use: "updating", format, form: "path" } : { use: tableUse, format, form: "table" };
  }

  const found: NamedPath[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const first = tokens[index] as Token;
    const role = first.kind === "quoted" ? ofName(index) : first.kind === "string" ? ofString(index) : undefined;
    if (role === undefined) continue;
    let path = textOf(first);
    while (first.kind === "string" && tokens[index + 1]?.kind === "string") path += textOf(tokens[++index]);
    if (path !== "") found.push({ ...role, first, last: tokens[index] as Token, path });
  }
  return found;
}
