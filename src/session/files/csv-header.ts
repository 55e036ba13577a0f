import { SparkinError } from "../../errors.js";
import { sortOf } from "../../table/fixture/respell.js";
import { foldName, type Heading } from "../../table/heading.js";
import type { Connection } from "../connection.js";
import type { CsvShape } from "./csv-shape.js";
import { wasWrittenWithHeader } from "./csv-writes.js";

const ADVICE = "A check of CSV files needs one: write them with the option header set to true";

/** A row that is taken for the header goes uncounted, so `are empty` would pass on a file with one. */
export function requireHeader(connection: Connection, shape: CsvShape, stated: readonly Heading[]): void {
  const [first] = shape.headers;
  if (first === undefined) return;
  const fail = (file: { name: string }, cause: string): never => {
    throw new SparkinError(`${file.name}:1: ${cause}. ${ADVICE}`);
  };
  const isStated = (name: string): boolean => stated.some((heading) => foldName(heading.name) === foldName(name));
  // Names that the check itself gives are a header, however they came to be written.
  const isNamed = first.names.some(isStated);
  const written = shape.headers.map(({ file }) => wasWrittenWithHeader(connection, file.path));
  const spelling = (names: readonly string[]): string => foldName(JSON.stringify(names));
  for (const [at, { file, names }] of shape.headers.entries()) {
    if (written[at] === false && !isNamed) fail(file, "the job wrote this file with no header");
    if (spelling(names) !== spelling(first.names))
      fail(file, `this line is not the first line of ${first.file.name}, so the files do not share a header`);
  }
  if (isNamed || written[0]) return;
  const value = first.names.find((name, at) => looksLikeData(name, at, shape));
  if (value !== undefined) fail(first.file, `this looks like data (${value}), not a header`);
}

/** An e-mail address, a URL, a UUID or JSON. */
const NO_NAME = /^\S+@\S+\.\w+$|^\w+:\/\/|^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$|^\[?\{"/i;

/** `ORD-1` above `ORD-2` is one more of the same. */
const withoutNumbers = (text: string): string => text.replace(/\d+/g, "0");

function looksLikeData(name: string, at: number, { sample }: CsvShape): boolean {
  // A pivot's columns are often years.
  if (sortOf(name) !== "text") return !(at > 0 && sample.length > 0 && /^(19|20)\d\d$/.test(name));
  if (NO_NAME.test(name)) return true;
  return name !== "" && sample.some((row) => withoutNumbers(row[at] ?? "") === withoutNumbers(name));
}
