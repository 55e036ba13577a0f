import { SparkinError } from "../errors.js";
import { parseHeadingType } from "../types/parse-type.js";

export interface HeadingHint {
  readonly text: string;
  /** False where the heading may be meant as it is, as `order date` may. */
  readonly isSure: boolean;
}

/** Types that are also everyday words, and so parts of honest names. */
const EVERYDAY =
  /^(?:date|timestamp|string|long|short|real|double|byte|float|binary|void|variant|decimal|dec|numeric)$/i;

function parsesAsType(text: string): boolean {
  try {
    parseHeadingType(text);
    return true;
  } catch (error) {
    if (error instanceof SparkinError) return false;
    throw error;
  }
}

/** Every table is looked at before a run, and most cells need no parser to rule them out, or have been seen. */
const seen = new Map<string, boolean>();

function isType(text: string): boolean {
  if (!/^[a-z]{3}/i.test(text)) return false;
  if (!seen.has(text)) seen.set(text, parsesAsType(text));
  return seen.get(text) === true;
}

function typeAfterName(heading: string): HeadingHint | undefined {
  const [, name, inBrackets, bare] = /^([\p{L}\p{N}_]+)\s+(?:\((.+)\)|(.+?)(?:\s+NOT NULL)?)$/iu.exec(heading) ?? [];
  const type = inBrackets ?? bare;
  if (name === undefined || type === undefined || !isType(type)) return undefined;
  const isShouted = type === type.toUpperCase() && name !== name.toUpperCase();
  return {
    text: `the heading "${heading}" is all one name. To give a type, write "${name}: ${type.toLowerCase()}"`,
    isSure: isShouted || !EVERYDAY.test(type),
  };
}

function rowOfTypes(types: readonly string[], names: readonly string[], where: string): HeadingHint | undefined {
  if (!types.every(isType) || !names.every((name) => /^\p{L}[\p{L}\p{N}_ ]*$/u.test(name)) || names.every(isType))
    return undefined;
  const heading = names.slice(0, 3).map((name, at) => `${name}: ${types[at]?.toLowerCase()}`);
  return {
    text: `the ${where} row looks like types, which go in the heading: | ${heading.join(" | ")} |${names.length > 3 ? " …" : ""}`,
    isSure: types.length > 1 && types.some((type) => !EVERYDAY.test(type)),
  };
}

/** For a table whose types are written as other tools want them, which would be read as names or as values. */
export function headingHint([first = [], second]: readonly (readonly string[])[]): HeadingHint | undefined {
  const hints = [
    ...(second && first.length > 0 ? [rowOfTypes(first, second, "first"), rowOfTypes(second, first, "second")] : []),
    ...first.map(typeAfterName),
  ];
  return hints.find((hint) => hint?.isSure) ?? hints.find((hint) => hint !== undefined);
}
