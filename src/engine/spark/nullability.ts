import { type Field as ArrowField, tableFromIPC } from "@uwdata/flechette";
import type { Nullability } from "../engine.js";

const ARROW_MAP = 17;

function nullabilityOf({ nullable, type }: ArrowField): Nullability {
  const parts = "children" in type ? type.children.map(nullabilityOf) : [];
  // Arrow holds a map's key and value in a struct of their own.
  return { nullable, parts: type.typeId === ARROW_MAP ? (parts[0]?.parts ?? []) : parts };
}

/** That of each column in an Arrow stream. Spark sends one even for no rows. */
export const readNullability = (bytes: Uint8Array): Nullability[] =>
  tableFromIPC(new Uint8Array(bytes)).schema.fields.map(nullabilityOf);
