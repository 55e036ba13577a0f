import type { Scenario } from "./scenario.js";

/** Text in double or single quotes. */
export const TEXT = String.raw`(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')`;
/** The same as an argument of a step. */
export const QUOTED = `(${TEXT})`;
/** Quoted text that ends a step, and so may hold quotes of either kind. */
export const REST = `(".*"|'.*')`;

export function unquote(quoted: string): string {
  const quote = quoted.charAt(0);
  return quoted.slice(1, -1).replace(/\\./g, (pair) => (pair === `\\${quote}` ? quote : pair));
}

/** A group of a built-in step's pattern, as its `run` takes it. */
export const groupText = (group = ""): string => (/^["']/.test(group) ? unquote(group) : group);

/** A whole step, whose closing colon is optional. Spaces may come in runs. */
export const wording = (pattern: string): RegExp => new RegExp(`^${pattern.replaceAll(" ", " +")} *:?$`);

export interface BuiltInStep {
  readonly keyword: "Given" | "When" | "Then";
  readonly pattern: RegExp;
  /** What `sparkin steps` shows. */
  readonly examples: readonly string[];
  /** Whether a table or doc string may follow. Elsewhere one is an error, since it would be ignored. */
  readonly takesArgument?: boolean;
  /** Gets the pattern's groups: quoted text without its quotes, and an empty string for a group that is absent. */
  readonly run: (scenario: Scenario, ...groups: string[]) => Promise<void> | void;
}

export const IT_FAILS = wording(`it fails(?: with ${REST})?`);
export const RUN_PYTHON = wording("I run the Python");
export const RUN_JOB = wording(`I run ${QUOTED}(?:( with)| with the arguments ${REST})?`);
export const RUN_PIPELINE = wording(`I run the pipeline ${QUOTED}( with)?`);
export const RUN_DBT = wording(`I run the dbt model ${QUOTED}(?: in ${QUOTED})?( with)?`);
export const DECLARE_SCHEMAS = wording(`the schemas? in ${QUOTED}`);
