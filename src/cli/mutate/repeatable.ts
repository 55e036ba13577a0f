import { SparkinError } from "../../errors.js";
import { harmless } from "../../report/colour.js";
import type { Witness } from "./baseline.js";
import type { Rerunner } from "./rerunner.js";
import { unchanged } from "./sql-switch.js";

/** A scenario that fails on the unchanged job would seem to catch every mutant. */
export async function requireRepeatable(witnesses: readonly Witness[], rerunner: Rerunner): Promise<void> {
  for (const { assembled, name, file, line } of witnesses) {
    const failure = await rerunner.run(assembled, unchanged);
    if (failure === undefined) continue;
    const cause = "passed, and then failed when it ran again on the unchanged job, so it cannot judge a change";
    throw new SparkinError(
      harmless(
        `${file}:${line}: "${name}" ${cause}. Does it leave something behind?\n\n${failure.message.replace(/^Error: /, "")}`,
      ),
    );
  }
}
