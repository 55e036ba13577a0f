import type { FunctionDefinition } from "../../src/engine/embedded/functions/definition.js";
import { FAMILIES, findFunction } from "../../src/engine/embedded/functions/function-table.js";
import { SparkinError } from "../../src/errors.js";
import type { Case } from "./case.js";
import type { Comparer, Comparison } from "./comparer.js";
import { functionCases, type Sampling } from "./function-cases.js";

/** The entries of these families and functions; all of them if none is named. */
export function entriesNamed(names: readonly string[]): FunctionDefinition[] {
  if (names.length === 0) return Object.values(FAMILIES).flat();
  const entries = names.flatMap((name) => {
    const family = Object.entries(FAMILIES).find(([title]) => title.toLowerCase() === name.toLowerCase());
    const found = family?.[1] ?? findFunction(name.toLowerCase());
    if (found) return found;
    throw new SparkinError(`${name} is no function, nor one of the families: ${Object.keys(FAMILIES).join(", ")}`);
  });
  return [...new Set(entries)];
}

export async function compareFunctions(
  comparer: Comparer,
  entries: readonly FunctionDefinition[],
  sampling: Sampling,
): Promise<Comparison> {
  const cases: Case[] = [];
  for (const entry of entries) cases.push(...(await functionCases(comparer, entry, sampling)));
  return comparer.compare(cases);
}
