import { parseSetting, variableName } from "./setting.js";
import { tokenize } from "./tokens.js";

/** What `${name}` stands for. A setting goes in as it is, as on Spark; a parameter stays text inside quotes. */
export interface Variable {
  readonly text: string;
  readonly isSetting: boolean;
}

export type Variables = Map<string, Variable>;

/** Spark's VariableSubstitution looks each of these up among the session's settings. */
const NAMESPACE = /^(?:hiveconf|hivevar|spark|sparkconf):/;

export const findVariable = (variables: Variables, name: string): Variable | undefined =>
  variables.get(name.replace(NAMESPACE, "")) ?? (variables.get(name)?.isSetting ? undefined : variables.get(name));

export const substitutesSettings = (variables: Variables): boolean =>
  variables.get("spark.sql.variable.substitute")?.text.toLowerCase() !== "false";

const KEY = "(`(?:[^`]|``)+`|[\\w\\\\.:]+)";
const SET = new RegExp(`^SET\\s*${KEY}\\s*=(.*)$`, "is");
const RESET = new RegExp(`^RESET(?:\\s+${KEY})?$`, "i");

const unquoted = (text: string): string =>
  /^`(?:[^`]|``)*`$/.test(text) ? text.slice(1, -1).replaceAll("``", "`") : text;

/** Does to the variables what a SET or RESET statement does to Spark's settings. */
export function applySetting(variables: Variables, statement: string): void {
  const [, key, value] = SET.exec(statement) ?? [];
  const reset = RESET.exec(statement);
  if (key !== undefined && value !== undefined) {
    variables.set(variableName(unquoted(key)), { text: unquoted(value.trim()), isSetting: true });
  } else if (/^SET\s+TIME\s+ZONE\b/i.test(statement)) {
    const zone = parseSetting(statement, tokenize(statement));
    if (zone?.kind === "set") variables.set(zone.key, { text: zone.value, isSetting: true });
    else variables.delete("spark.sql.session.timeZone");
  } else if (reset?.[1] !== undefined) variables.delete(unquoted(reset[1]));
  else if (reset) for (const [name, { isSetting }] of variables) if (isSetting) variables.delete(name);
}
