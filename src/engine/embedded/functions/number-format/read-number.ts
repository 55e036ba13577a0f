import { refuse } from "../../expressions/failures.js";
import type { Template } from "./template.js";

/** Whether the digits, split at their commas, fill the groups from the right. */
function fits(digits: string, groups: readonly string[]): boolean {
  const given = digits.split(",").reverse();
  const fitsGroup = (group: string, i: number): boolean => {
    const length = given[i]?.length ?? 0;
    return group.startsWith("0") ? length === group.length : length <= group.length;
  };
  return given.length <= groups.length && groups.toReversed().every(fitsGroup);
}

/** The unscaled value of the text, or undefined if it does not follow the template. */
export function readNumber(text: string, template: Template): bigint | undefined {
  if (/[^ -~\t-\r\p{Sc}]/u.test(text)) refuse("to_number on text with unusual characters");
  let rest = text;
  const take = (expected: RegExp): string => {
    const found = expected.exec(rest)?.[0] ?? "";
    rest = rest.slice(found.length);
    return found;
  };
  const takeDigits = (): string => take(/^[\d,\s]*/).replace(/\s/g, "");
  const takeMinus = (sign: string | undefined): boolean =>
    (sign === "S" || sign === "MI") && take(sign === "S" ? /^[+-]/ : /^-/) === "-";

  const opened = template.trailingSign === "PR" && take(/^</) !== "";
  const minusFirst = takeMinus(template.leadingSign);
  if (template.dollar && !take(/^\$/)) return undefined;
  const whole = template.groups.length > 0 ? takeDigits() : "";
  if (template.groups.length > 0 && !fits(whole, template.groups)) return undefined;
  const sawPoint = template.point && take(/^\./) !== "";
  const fraction = template.scale > 0 ? takeDigits() : "";
  if (fraction.includes(",") || fraction.length > template.scale) return undefined;
  if (fraction && !sawPoint) refuse("to_number on whole digits where the format has only a fraction");
  const minusLast = takeMinus(template.trailingSign);
  const digits = whole.replaceAll(",", "");
  if ((opened && !take(/^>/)) || rest !== "" || digits + fraction === "") return undefined;
  const value = BigInt(digits + fraction.padEnd(template.scale, "0"));
  return [opened, minusFirst, minusLast].filter(Boolean).length % 2 === 1 ? -value : value;
}
