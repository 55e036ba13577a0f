import { sep } from "node:path";
import { wordOf } from "../../sql/outline/lists.js";
import { type Token, tokenize } from "../../sql/tokens.js";
import type { Connection } from "../connection.js";
import { dataFilesAt, localPathOf } from "./local-files.js";

// Nothing in a file of text says whether its first line is a header, but the write that made it does.

const writes = new WeakMap<Connection, { folder: string; hasHeader: boolean }[]>();

/** `header` is the writer's option of that name, if it was given. */
export function noteCsvWrite(connection: Connection, path: string, header: string | undefined): void {
  const folder = localPathOf(path);
  if (folder === undefined) return;
  const write = { folder, hasHeader: header?.toLowerCase() === "true" };
  writes.set(connection, [...(writes.get(connection) ?? []), write]);
}

/** What follows a word or an option's name, with or without an equals sign. */
function valueAfter(tokens: readonly Token[], name: RegExp): string | undefined {
  const values = tokens.flatMap((token, index) => {
    const value = name.test(wordOf(token)) ? tokens[index + (tokens[index + 1]?.key === "=" ? 2 : 1)] : undefined;
    return value && (value.kind === "string" || ["TRUE", "FALSE"].includes(value.key)) ? wordOf(value) : [];
  });
  return values[0];
}

/** Call it before the statement runs: a table that is made over files which are there already only reads them. */
export function noteCsvStatement(connection: Connection, statement: string): void {
  if (!/\bcsv\b/i.test(statement)) return;
  const tokens = tokenize(statement);
  const using = tokens.findIndex((token, at) => tokens[at - 1]?.key === "USING" && /^csv$/i.test(wordOf(token)));
  if (using < 0) return;
  const query = tokens.findIndex(({ key }, at) => at > using && ["SELECT", "VALUES", "FROM", "AS"].includes(key));
  const head = tokens.slice(0, query < 0 ? undefined : query);
  const path = valueAfter(head, /^(directory|location|path)$/i);
  if (path === undefined || (query < 0 && dataFilesAt(path).length > 0)) return;
  noteCsvWrite(connection, path, valueAfter(head.slice(using), /^header$/i));
}

/** Whether the latest write that sparkin saw to the file's folder had a header. Undefined if it saw none. */
export const wasWrittenWithHeader = (connection: Connection, file: string): boolean | undefined =>
  writes.get(connection)?.findLast(({ folder }) => file.startsWith(folder + sep))?.hasHeader;
