import type { Mutant } from "../../sql/mutation/mutants.js";

/** `invalid`: Spark would not take the changed SQL. `refused`: the embedded engine cannot vouch for it. */
export type MutantOutcome = "caught" | "timedOut" | "survived" | "unreached" | "invalid" | "refused";

export interface Tested {
  readonly id: string;
  readonly name: string;
  readonly file: string;
  readonly line: number;
}

export interface MutantResult {
  readonly mutant: Mutant;
  readonly outcome: MutantOutcome;
  /** The message of the failure, error or refusal. */
  readonly reason?: string;
  readonly reachedBy: readonly Tested[];
  readonly caughtBy?: Tested;
}

export interface JobResults {
  /** As messages name it. */
  readonly file: string;
  readonly text: string;
  readonly results: MutantResult[];
}

export const isCaught = ({ outcome }: MutantResult): boolean => outcome === "caught" || outcome === "timedOut";
export const isAlive = ({ outcome }: MutantResult): boolean => outcome === "survived" || outcome === "unreached";

/** The percentage caught of those that could be judged, if any could. */
export function scoreOf(results: readonly MutantResult[]): number | undefined {
  const [caught, alive] = [results.filter(isCaught).length, results.filter(isAlive).length];
  return caught + alive === 0 ? undefined : (100 * caught) / (caught + alive);
}
