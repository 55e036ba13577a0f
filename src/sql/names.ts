import { SparkinError } from "../errors.js";
import { quoteName } from "../types/data-types.js";
import { isName, nameOf, type Token, tokenize } from "./tokens.js";

/** Spark takes only ASCII letters, digits and underscores outside backticks. */
export const isValidName = (token: Token | undefined): token is Token =>
  isName(token) && (token.kind === "quoted" || /^\w+$/.test(token.text));

function namesBetween(separator: string, text: string, expected: string): string[] {
  // With comments kept, "a--b" is an error and not the name "a".
  const tokens = tokenize(text, { comments: true });
  const alternates = tokens.every((token, index) => (index % 2 === 0 ? isValidName(token) : token.key === separator));
  if (!alternates || tokens.length % 2 === 0) {
    throw new SparkinError(
      `"${text}" is not ${expected}. Put backticks round a name that has anything but the letters a to z, digits and _`,
    );
  }
  return tokens.filter(isName).map(nameOf);
}

/** The parts of a dotted name, such as a.`b c`. */
export const parseName = (text: string): string[] => namesBetween(".", text, "a name");

/** The names in a list, such as a, `b c`. */
export const parseNameList = (text: string): string[] => namesBetween(",", text, "a list of names with commas between");

export const sqlName = (parts: readonly string[]): string => parts.map(quoteName).join(".");
export const lastPart = (parts: readonly string[]): string => parts.at(-1) ?? "";

/** parquet.`/some/folder` */
export const isPath = (parts: readonly string[]): boolean => parts.length === 2 && /[/\\:.]/.test(lastPart(parts));

/** Starts the name of each table or view that sparkin makes for its own use. No job or listing sees these. */
export const PRIVATE_PREFIX = "__sparkin_";

export const isPrivateName = (name: string | undefined): boolean => name?.startsWith(PRIVATE_PREFIX) ?? false;
