import { refuse } from "../../expressions/failures.js";
import { memberOf, type Variant } from "../../expressions/variant.js";

/** Keys of objects, and places in arrays. */
export type Path = readonly (string | number)[];

const STEP = /\.([^.[]+)|\['([^']*)'\]|\["([^"]*)"\]|\[(\d+)\]/gy;

/** Undefined if the text is no path. */
export function parsePath(text: string): Path | undefined {
  const steps = [...text.slice(1).matchAll(STEP)];
  const path = steps.map(([, dotted, single, double, index]) => dotted ?? single ?? double ?? Number(index));
  if (path.some((step) => typeof step === "number" && step >= 2 ** 31)) refuse("an index this large in a path");
  return `$${steps.map(([step]) => step).join("")}` === text ? path : undefined;
}

export const valueAt = (root: Variant, path: Path): Variant | undefined =>
  path.reduce<Variant | undefined>((variant, step) => {
    if (typeof step === "string") return variant && memberOf(variant, step);
    return variant?.kind === "array" ? variant.elements[step] : undefined;
  }, root);
