import { arrayOf, type DataType, isNumeric, structOf, VOID } from "../../../../types/data-types.js";
import { tightestType } from "../../expressions/common-type.js";
import type { Context } from "../../expressions/context.js";
import { VARIANT, type Variant } from "../../expressions/variant.js";
import { mergePlain } from "../../formats/inferred-types.js";
import { typedAtom } from "./atoms.js";

/** Spark's JsonInferSchema.compatibleType, which keeps the rules from before ANSI mode. */
function merge(a: DataType, b: DataType, context: Context): DataType {
  const tightest = tightestType(a, b, { ...context, ansi: false });
  if (tightest) return tightest;
  if (isNumeric(a) && isNumeric(b)) return mergePlain(a, b) ?? VARIANT;
  if (a.kind === "array" && b.kind === "array") return arrayOf(merge(a.element, b.element, context));
  if (a.kind !== "struct" || b.kind !== "struct") return VARIANT;
  const types = new Map<string, DataType>();
  for (const { name, type } of [...a.fields, ...b.fields])
    types.set(name, merge(types.get(name) ?? VOID, type, context));
  return structOf([...types].map(([name, type]) => ({ name, type })).sort((x, y) => (x.name < y.name ? -1 : 1)));
}

export function schemaOf(variant: Variant, context: Context): DataType {
  switch (variant.kind) {
    case "null":
      return VOID;
    case "array":
      return arrayOf(
        variant.elements.reduce<DataType>((type, each) => merge(type, schemaOf(each, context), context), VOID),
      );
    case "object":
      return structOf(variant.members.map(([name, value]) => ({ name, type: schemaOf(value, context) })));
    default:
      return typedAtom(variant).type;
  }
}
