import { raise, refuse } from "../../expressions/failures.js";

/** A format of to_number and to_char, such as S$9,990.00, part by part. */
export interface Template {
  /** As written, in upper case. */
  readonly text: string;
  readonly leadingSign: "S" | "MI" | undefined;
  readonly dollar: boolean;
  /** The runs of 0 and 9 between the commas. One that starts with 0 has a fixed width. */
  readonly groups: readonly string[];
  readonly point: boolean;
  readonly trailingSign: "S" | "MI" | "PR" | undefined;
  readonly precision: number;
  readonly scale: number;
}

const SHAPE = /^(S|MI)?(\$)?([09,]*)(?:(\.)([09]*))?(S|MI|PR)?$/;

/** Spark reports the first of these that it finds. */
const FAULTS: readonly (readonly [condition: string, found: RegExp, detail: string])[] = [
  ["EMPTY", /^$/, "is empty"],
  ["WRONG_NUM_DIGIT", /^[^09,]*$/, "has no digit"],
  ["CUR_MUST_BEFORE_DIGIT", /^[^$]*[09,][^$]*\$/, "has its $ after a digit"],
  ["CUR_MUST_BEFORE_DEC", /^[^$]*\.[^$]*\$/, "has its $ after the point"],
  ["CONT_THOUSANDS_SEPS", /^[^.]*(?:(?<![09]),|,(?![09]))/, "has a thousands separator that is not between digits"],
  ["THOUSANDS_SEPS_MUST_BEFORE_DEC", /\..*,/s, "has a thousands separator after the point"],
  ["WRONG_NUM_TOKEN", /(\.|S|MI|\$|PR).*\1/s, "has a point, a sign or a $ twice"],
];

export function parseTemplate(written: string): Template {
  const text = written.toUpperCase();
  if (text.length > 200) refuse("a number format of more than 200 characters");
  const plain = text.replaceAll("G", ",").replaceAll("D", ".");
  const invalid = (condition: string, detail: string): never =>
    raise(`INVALID_FORMAT.${condition}`, `The number format '${written}' ${detail}.`);
  for (const [condition, found, detail] of FAULTS) if (found.test(plain)) invalid(condition, detail);
  const [, leadingSign, dollar, whole, point, fraction = "", trailingSign] =
    SHAPE.exec(plain) ?? invalid("UNEXPECTED_TOKEN", "has an unknown character, or one out of place");
  const groups = whole ? whole.split(",") : [];
  return {
    text,
    leadingSign: leadingSign as Template["leadingSign"],
    dollar: dollar !== undefined,
    groups,
    point: point !== undefined,
    trailingSign: trailingSign as Template["trailingSign"],
    precision: groups.join("").length + fraction.length,
    scale: fraction.length,
  };
}
