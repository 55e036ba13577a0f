import { SparkinError } from "../../errors.js";
import { type Declaration, type DeclaredColumn, named } from "../../table/declaration.js";
import { foldName } from "../../table/heading.js";
import { quoteName, STRING, typeText } from "../../types/data-types.js";
import type { Assignment, Statement } from "../ast.js";
import type { Edit } from "../edits.js";
import { afterWords, closing } from "../outline/name-at.js";
import type { Target } from "../outline/statement.js";
import { isName, nameOf, type Token, tokenize } from "../tokens.js";
import { defaultKeywords } from "./default-keyword.js";

// What a write leaves out of a declared table. A statement is given its defaults in its text.

const cannotFill = ({ name }: DeclaredColumn, table: Declaration): SparkinError =>
  new SparkinError(
    `sparkin cannot work out the column "${name}" of "${table.name.join(".")}" (${table.where}) for this write: have the job give it a value, or declare it as a plain column`,
  );

const namesOf = (assignments: readonly Assignment[]): string[] => assignments.map(({ column }) => column.at(-1) ?? "");

const namesIn = (tokens: readonly Token[]): string[] => tokens.filter(isName).map(nameOf).map(foldName);

/** The defaults of the columns that a write leaves out, as further items of two lists. */
function defaultsBesides(listed: readonly string[], table: Declaration): { names: string; values: string } {
  const [names, values] = [[""], [""]];
  for (const column of table.columns) {
    const { name, filling } = column;
    if (filling === undefined || listed.some((other) => foldName(other) === foldName(name))) continue;
    if (filling.kind !== "default") throw cannotFill(column, table);
    names.push(quoteName(name));
    values.push(`(${filling.sql}\n)`);
  }
  return { names: names.join(", "), values: values.join(", ") };
}

/** Delta Lake would work a generated column out afresh. With `SET *`, the source has it. */
function checkUpdate(assignments: readonly Assignment[], table: Declaration): void {
  const set = namesOf(assignments).map(foldName);
  for (const column of table.columns) {
    if (column.filling?.kind !== "generated" || set.includes(foldName(column.name))) continue;
    if (namesIn(tokenize(column.filling.sql)).some((name) => set.includes(name))) throw cannotFill(column, table);
  }
}

const at = (start: number, text: string): Edit => ({ start, end: start, text });

/** The edits that give a write the defaults that it leaves out or asks for. `queried` are the columns of an INSERT BY NAME. */
export function defaultEdits(
  text: string,
  statement: Statement,
  table: Declaration,
  queried?: readonly string[],
): Edit[] {
  const tokens = tokenize(text);
  const spelt = defaultKeywords(tokens, statement, table).flatMap(({ start, end, column: name }) => {
    const column = named(table.columns, name);
    if (column?.filling && column.filling.kind !== "default") throw cannotFill(column, table);
    return column
      ? { start, end, text: column.filling?.kind === "default" ? `(${column.filling.sql}\n)` : "NULL" }
      : [];
  });
  return [...leftOutEdits(tokens, statement, table, queried), ...spelt];
}

function leftOutEdits(
  tokens: readonly Token[],
  statement: Statement,
  table: Declaration,
  queried?: readonly string[],
): Edit[] {
  if (statement.kind === "update") checkUpdate(statement.assignments, table);
  if (statement.kind === "merge") {
    return statement.clauses.flatMap(({ action }) => {
      if (action.kind === "delete" || action.assignments === undefined) return [];
      if (action.kind === "update") {
        checkUpdate(action.assignments, table);
        return [];
      }
      const { names, values } = defaultsBesides(namesOf(action.assignments), table);
      const close = tokens.find(({ key, start }) => key === ")" && start > action.start);
      return names && close ? [at(close.start, names), at(action.end - 1, values)] : [];
    });
  }
  const listed =
    statement.kind === "insert" ? (statement.columns ?? (statement.byName ? (queried ?? []) : undefined)) : undefined;
  if (statement.kind !== "insert" || listed === undefined) return [];
  const { query, partition, byName } = statement;
  const { names, values } = defaultsBesides([...listed, ...partition.map(({ column }) => column)], table);
  if (names === "") return [];
  const close = tokens.findLast(({ key, end }) => key === ")" && end <= query.start);
  const aliases = `(${listed.map(quoteName).join(", ")}${names})`;
  const wrapped = [at(query.start, `SELECT * FROM (SELECT *${values} FROM (`), at(query.end, `\n)) AS t${aliases}`)];
  return byName || close === undefined ? wrapped : [at(close.start, names), ...wrapped];
}

/** Each list of the columns that a write fills. One that cannot be told is empty, and a write by position has none. */
function columnLists(tokens: readonly Token[], { words, next }: Target): string[][] {
  const listAt = (open: number): string[] => namesIn(tokens.slice(open, closing(tokens, open)));
  const isFollowedBy = (key: string, at: number): boolean => tokens[at + 1]?.key === key;
  if (tokens.some(({ key }, at) => key === "DEFAULT" && !isFollowedBy(".", at))) return [[]];
  if (!words.startsWith("INSERT"))
    return tokens.flatMap(({ key }, at) => (key === "INSERT" && isFollowedBy("(", at) ? [listAt(at + 1)] : []));
  const after = tokens[next]?.key === "PARTITION" ? closing(tokens, next + 1) + 1 : next;
  const partitions = namesIn(tokens.slice(next, after));
  if (afterWords(tokens, after, /^BY NAME /) !== undefined) return [partitions];
  const isList = afterWords(tokens, after, /^\( (?!(SELECT|WITH|VALUES|FROM|TABLE|\() )/) !== undefined;
  return isList ? [[...partitions, ...listAt(after)]] : [];
}

/** For a write whose text cannot be given the defaults, and so must need none. */
export function requireNoneLeftOut(tokens: readonly Token[], target: Target, table: Declaration): void {
  for (const listed of columnLists(tokens, target)) {
    const column = table.columns.find(({ name, filling }) => filling && !listed.includes(foldName(name)));
    if (column) throw cannotFill(column, table);
  }
}

/** The defaults, and then the generated columns, that a frame with these columns lacks. An identity is left null. */
export function columnsLeftOut(listed: readonly string[], table: Declaration): { name: string; sql: string }[] {
  const has = new Set(listed.map(foldName));
  return (["default", "generated"] as const).flatMap((kind) =>
    table.columns.flatMap((column) => {
      const { name, type = STRING, filling } = column;
      if (filling?.kind !== kind || has.has(foldName(name))) return [];
      const reads = kind === "generated" ? namesIn(tokenize(filling.sql)) : [];
      if (reads.some((other) => named(table.columns, other) && !has.has(other))) throw cannotFill(column, table);
      has.add(foldName(name));
      return { name, sql: `CAST((${filling.sql}\n) AS ${typeText(type)})` };
    }),
  );
}
