import { FAMILIES } from "../../../src/engine/embedded/functions/function-table.js";
import type { Span } from "../../../src/errors.js";
import type { Expression } from "../../../src/sql/ast.js";
import type { DataType } from "../../../src/types/data-types.js";
import { isPlainValue, operandsOf, tryParse } from "../variations.js";
import type { Try } from "./trial.js";

export interface Hole extends Span {
  readonly type: DataType;
}

/** An example of the function table, and the values in it that others can replace. */
export interface Template {
  readonly group: string;
  readonly text: string;
  readonly holes: readonly Hole[];
}

const UNREPEATABLE =
  /\b(rand|randn|random|uuid|shuffle|randstr|uniform|now|curdate|localtimestamp|current_\w+|version|unix_timestamp\(\))(?!\w)/i;

function holesOf(text: string, node: Expression, attempt: Try): Hole[] {
  return operandsOf(node).flatMap((operand) => {
    const written = text.slice(operand.start, operand.end);
    // A bare unit, as in extract(YEAR FROM x), is a string in the tree only.
    if (operand.kind === "string" && !/^r?['"]/i.test(written)) return [];
    const trial = isPlainValue(operand) ? attempt(written, true) : undefined;
    return trial && "type" in trial
      ? [{ start: operand.start, end: operand.end, type: trial.type }]
      : holesOf(text, operand, attempt);
  });
}

/** The templates of each scalar entry, by family. */
export function learnTemplates(attempt: Try): Map<string, Template[][]> {
  const families = Object.entries(FAMILIES).map(([family, entries]): [string, Template[][]] => {
    const templates = entries.map(({ kind, names, examples }) =>
      (kind === "scalar" ? examples : []).flatMap((text) => {
        const root = UNREPEATABLE.test(text) ? undefined : tryParse(text);
        return root ? [{ group: names[0] ?? "", text, holes: holesOf(text, root, attempt) }] : [];
      }),
    );
    return [family, templates.filter((all) => all.length > 0)];
  });
  return new Map(families.filter(([, entries]) => entries.length > 0));
}
