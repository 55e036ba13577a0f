import { absolute, decimalText } from "../../../../types/decimal.js";
import type { Template } from "./template.js";

/** A space goes before any signs at the end, which keeps them next to the digits. */
const addSpace = (text: string): string => text.replace(/[+<-]*$/, " $&");

/** A sign goes before any spaces at the end. */
const addSign = (text: string, sign: string): string => text.replace(/ *$/, `${sign}$&`);

const blankLonePoint = (text: string): string => text.replace(/\.(?= |$)/, " ");

function withSign(text: string, sign: Template["trailingSign"], negative: boolean): string {
  if (sign === undefined) return text;
  if (negative) return addSign(blankLonePoint(text), sign === "PR" ? ">" : "-");
  if (sign === "S") return addSign(blankLonePoint(text), "+");
  return sign === "PR" ? `${blankLonePoint(text)}  ` : `${text} `;
}

/** A number that does not fit is written as # signs: Spark never rounds. */
export function writeNumber(unscaled: bigint, scale: number, template: Template): string {
  const [before = "", after = ""] = decimalText(absolute(unscaled), scale).split(".");
  const [whole, fraction] = [before.replace(/^0+/, ""), after.replace(/0+$/, "")];
  const width = template.precision - template.scale;
  const overflows = whole.length > width || fraction.length > template.scale;
  const digits = [...(overflows ? "#".repeat(width) : whole.padStart(width))];
  const negative = unscaled < 0n;

  let text = withSign(negative && template.trailingSign === "PR" ? "<" : "", template.leadingSign, negative);
  if (template.dollar) text += "$";
  template.groups.forEach((group, i) => {
    if (i > 0) text = /\d$/.test(text) ? `${text},` : addSpace(text);
    for (const digit of digits.splice(0, group.length)) {
      if (digit !== " ") text += digit;
      else text = group.startsWith("0") ? `${text}0` : addSpace(text);
    }
  });
  if (template.point) text = `${text.replace(/ $/, "0")}.`;
  text += overflows ? "#".repeat(template.scale) : fraction.padEnd(template.scale, "0");
  return blankLonePoint(withSign(text, template.trailingSign, negative));
}
