import { counted } from "../table/diff/text.js";
import type { ScenarioRecord } from "./run-record.js";

const CAUSES_SHOWN = 10;

/** The scenarios that moved to Spark under `auto`, by what the embedded engine refused. */
export class Moves {
  count = 0;
  readonly #places = new Map<string, string[]>();

  add({ refusals: [refusal], place }: ScenarioRecord): void {
    if (refusal === undefined) return;
    const cause = refusal
      .split(/,? needs Spark/, 1)
      .join()
      .replace(/\s+/g, " ");
    this.#places.set(cause, [...(this.#places.get(cause) ?? []), place]);
    this.count++;
  }

  /** The commonest causes first, each with the first scenario that met it. */
  lines(): string[] {
    const causes = [...this.#places].sort(([, a], [, b]) => b.length - a.length);
    const width = String(causes[0]?.[1].length).length;
    const rest = causes.length - CAUSES_SHOWN;
    return [
      `Spark ran ${counted(this.count, "scenario")} that the embedded engine refused:`,
      ...causes
        .slice(0, CAUSES_SHOWN)
        .map(([cause, places]) => `  ${String(places.length).padStart(width)}  ${cause}  # ${places[0]}`),
      ...(rest > 0 ? [`  and ${counted(rest, "other cause")}`] : []),
    ];
  }
}
