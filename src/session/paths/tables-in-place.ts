import { SparkinError } from "../../errors.js";
import { lastPart } from "../../sql/names.js";
import { classify } from "../../sql/outline/statement.js";
import { tokenize } from "../../sql/tokens.js";

/** These only tell the catalog what is there, which a partitioned table needs before it can be read. */
const ONLY_LISTS = /^(ANALYZE|(MSCK )?REPAIR) |^ALTER TABLE .* (RECOVER PARTITIONS$|ADD .*PARTITION .* LOCATION )/;

/** The tables and views over files of this machine that were too big to copy. A scenario may only read them. */
export class TablesInPlace {
  /** By the last part of a name, so that no other spelling of it gets past. */
  readonly #paths = new Map<string, string>();

  add(name: readonly string[], path: string): void {
    this.#paths.set(lastPart(name).toLowerCase(), path);
  }

  refuseWrite(name: readonly string[]): void {
    const path = this.#paths.get(lastPart(name).toLowerCase());
    if (path === undefined) return;
    throw new SparkinError(
      `${name.join(".")} lies at ${path}, which is too big to copy, so a scenario may only read it: give the files in a step.`,
    );
  }

  refuseWritesIn(statement: string): void {
    if (this.#paths.size === 0) return;
    const tokens = tokenize(statement);
    if (ONLY_LISTS.test(tokens.map(({ key }) => key).join(" "))) return;
    const { kind, targets } = classify(tokens);
    // A script, or SQL in a string, may write to any table that it names.
    if (kind === "opaque") for (const [word] of statement.matchAll(/\w+/g)) this.refuseWrite([word]);
    for (const { verb, words, parts } of targets)
      if (verb === "change" || verb === "overwrite" || /REPLACE TABLE/.test(words)) this.refuseWrite(parts);
  }
}
