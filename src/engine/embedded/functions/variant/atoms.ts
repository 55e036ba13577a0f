import { type DataType, decimal, isIntegral } from "../../../../types/data-types.js";
import { decimalText } from "../../../../types/decimal.js";
import type { Value } from "../../../../types/values.js";
import type { Atom } from "../../expressions/variant.js";

/** Spark reads a decimal out of a variant without its trailing zeros. */
export function decimalAtom(text: string): Atom {
  const short = text.includes(".") ? text.replace(/\.?0*$/, "") : text;
  return { kind: "decimal", text: short === "-0" ? "0" : short };
}

/** A value of a type that a variant can hold, other than an array, a map or a struct. */
export function atomOf(value: Value, type: DataType): Atom {
  if (type.kind === "decimal") return decimalAtom(decimalText(value as bigint, type.scale));
  if (type.kind === "binary") return { kind: "binary", text: Buffer.from(value as Uint8Array).toString("base64") };
  const kind = isIntegral(type) ? "bigint" : (type.kind as Atom["kind"]);
  return { kind, text: Object.is(value, -0) && kind !== "bigint" ? "-0" : String(value) };
}

export function typedAtom({ kind, text }: Atom): { value: Value; type: DataType } {
  switch (kind) {
    case "decimal": {
      const scale = text.split(".")[1]?.length ?? 0;
      const value = BigInt(text.replace(".", ""));
      return { value, type: decimal(Math.max(String(value).replace("-", "").length, scale), scale) };
    }
    case "boolean":
      return { value: text === "true", type: { kind } };
    case "string":
      return { value: text, type: { kind } };
    case "binary":
      return { value: new Uint8Array(Buffer.from(text, "base64")), type: { kind } };
    case "float":
    case "double":
    case "date":
      return { value: Number(text), type: { kind } };
    default:
      return { value: BigInt(text), type: { kind } };
  }
}
