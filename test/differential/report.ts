import { queryOf } from "./case.js";
import type { Comparison, Difference } from "./comparer.js";

const clip = (text: string, most: number): string => (text.length > most ? `${text.slice(0, most)}…` : text);

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(item);
  }
  return groups;
}

function differenceText({ case: one, embedded, spark }: Difference): string {
  const settings = Object.entries(one.settings).map(([key, value]) => `  [${key.replace("spark.sql.", "")}=${value}]`);
  // The example rows are the same in every case, and long.
  const query = queryOf(one).replace(/VALUES\n[\s\S]*?AS example\([^)]*\)/g, "example");
  return `  ${query.replace(/\s*\n\s*/g, " ")}${settings.join("")}
    embedded: ${clip(embedded, 160)}
    spark:    ${clip(spark, 160)}`;
}

/** The first few differences of each kind in each group. */
export function differencesText(differences: readonly Difference[], shown: number): string[] {
  return [...groupBy(differences, (one) => `${one.case.group}: ${one.kind}`)].flatMap(([title, all]) => [
    `${title} (${all.length})`,
    ...all.slice(0, shown).map(differenceText),
  ]);
}

/** Each reason for a refusal, the commonest first, with one case of it. */
export function refusalsText(refusals: Comparison["refusals"]): string[] {
  return [...groupBy(refusals, ({ construct }) => clip(construct, 70))]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([construct, all]) => {
      const example = all[0] ? queryOf(all[0].case).replace(/\s+/g, " ") : "";
      return `refused ${all.length}: ${construct}: ${clip(example, 100)}`;
    });
}

export function countsText({ total, refusals, differences, columns }: Comparison): string {
  const known = `nullability known for ${columns.known} of ${columns.total} columns`;
  const share = ((100 * refusals.length) / Math.max(total, 1)).toFixed(1);
  return `${total} cases, ${refusals.length} refused (${share}%), ${differences.length} different, ${known}`;
}
