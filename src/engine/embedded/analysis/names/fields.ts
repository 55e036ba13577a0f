import { arrayOf, STRING, type StructType, typeText } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import type { Context } from "../../expressions/context.js";
import type { Expr } from "../../expressions/expression.js";
import { raise } from "../../expressions/failures.js";
import { constant, neverConstant, strict, valuesAre } from "../../expressions/operations.js";
import { around } from "../../expressions/spelling.js";
import { invoke } from "../../functions/invoke.js";
import { fieldAt } from "../../functions/primitives.js";
import { sameName } from "./scope.js";

function fieldIndex({ fields }: StructType, name: string): number {
  const found = fields.flatMap((field, i) => (sameName(field.name, name) ? [i] : []));
  // Spark's message splits a name at its dots, and doubles its backticks.
  const quoted = /[.`]/.test(name) ? [] : [`\`${name}\``];
  if (found.length > 1) raise("AMBIGUOUS_REFERENCE_TO_FIELDS", `More than one field is called \`${name}\`.`, ...quoted);
  const known = fields.map((field) => field.name).join(", ");
  return found[0] ?? raise("FIELD_NOT_FOUND", `There is no field \`${name}\` among ${known}.`, ...quoted);
}

/** `base.name`: a struct's field, that field of each struct in an array, or a map's value. */
export function fieldOf(base: Expr, name: string, context: Context): Expr {
  const { type } = base;
  const text = around(base.text, (whole) => `${whole}.${name}`);
  if (type.kind === "struct") return { ...fieldAt(base, fieldIndex(type, name)), text };
  if (type.kind === "map") return invoke("[]", [base, { ...constant(STRING, name), text: name }], context);
  if (type.kind === "array" && type.element.kind === "struct") {
    const index = fieldIndex(type.element, name);
    const pick = (structs: readonly (Value[] | null)[]): Value => structs.map((struct) => struct?.[index] ?? null);
    const resultType = arrayOf((type.element.fields[index] as StructType["fields"][number]).type);
    const fields = strict(resultType, [valuesAre<(Value[] | null)[]>(base)], pick, {
      evaluates: "none",
    });
    // Here Spark spells anything but a column in another way.
    const isColumn = (expr: Expr): boolean =>
      expr.kind === "column" ||
      (expr.kind === "operation" && /^fields? /.test(expr.written?.name ?? "") && expr.args.every(isColumn));
    return {
      ...neverConstant(fields),
      text: isColumn(base) ? text : undefined,
      written: { name: `fields ${index}`, args: [base] },
    };
  }
  if (type.kind === "array") return invoke("[]", [base, { ...constant(STRING, name), text: name }], context);
  return raise("INVALID_EXTRACT_BASE_FIELD_TYPE", `A value of type ${typeText(type)} has no field \`${name}\`.`);
}
