import { refuse } from "../../expressions/failures.js";
import { copyValue } from "../../formats/json/print.js";
import type { Tokens } from "../../formats/json/tokens.js";

/** A name, an index, `[*]`, or `.*`, which in Spark matches nothing. */
export type Step = { readonly name: string } | number | "all" | "nothing";

const STEP = /(\.\*|\['\*'\])|\.([^.[]+)|\['([^']+)'\]|\[(\d+)\]|\[\*\]/y;

/** Undefined for a path that is not valid. */
export function parsePath(path: string): Step[] | undefined {
  if (path[0] !== "$") return undefined;
  if (/[$.['\]]\s/.test(path)) refuse(`the blank in the JSON path '${path}'`);
  const steps: Step[] = [];
  for (STEP.lastIndex = 1; STEP.lastIndex < path.length; ) {
    const match = STEP.exec(path);
    if (!match) return undefined;
    const [, star, dotted, quoted, index] = match;
    if ((index?.length ?? 0) > 15) refuse(`the JSON path '${path}'`);
    const name = dotted ?? quoted;
    steps.push(star ? "nothing" : name !== undefined ? { name } : index ? Number(index) : "all");
  }
  return steps;
}

interface Output {
  readonly values: string[];
  /** Strings go without quotes, stay JSON, or stay JSON with the arrays around them merged. */
  readonly style: "bare" | "json" | "flat";
  readonly asBytes: boolean;
}

function countMatches(tokens: Tokens, steps: readonly Step[], output: Output): number {
  let matches = 0;
  while (tokens.nextBefore("]")) matches += Number(follow(tokens, steps, output));
  return matches;
}

function followAll(tokens: Tokens, rest: readonly Step[], output: Output): boolean {
  const values: string[] = [];
  const twice = rest[0] === "all";
  if (twice || output.style === "json") {
    const matches = countMatches(tokens, rest.slice(Number(twice)), {
      ...output,
      values,
      style: twice ? "flat" : "json",
    });
    output.values.push(`[${values.join(",")}]`);
    return matches > 0;
  }
  const matches = countMatches(tokens, rest, {
    values,
    style: output.style === "bare" ? "json" : "flat",
    asBytes: false,
  });
  // A single match loses its brackets.
  if (matches > 0) output.values.push(matches > 1 ? `[${values.join(",")}]` : values.join(","));
  return matches > 0;
}

/** Reads all of the current value, adds what the steps pick from it to the output, and says whether any matched. */
function follow(tokens: Tokens, steps: readonly Step[], output: Output): boolean {
  const [step, ...rest] = steps;
  const token = tokens.current;
  if (step === undefined) {
    if (token === "[" && output.style === "flat") return countMatches(tokens, steps, output) > 0;
    output.values.push(
      token === "string" && output.style === "bare" ? tokens.text() : copyValue(tokens, output.asBytes),
    );
    return true;
  }
  let matched = false;
  if (token === "{" && typeof step === "object") {
    while (tokens.nextBefore("}")) {
      const wanted: boolean = !matched && tokens.name === step.name;
      if (tokens.next() !== "null" && wanted) matched = follow(tokens, rest, output);
      else tokens.skipChildren();
    }
  } else if (token === "[" && typeof step === "number") {
    for (let index = 0; tokens.nextBefore("]"); index++) {
      if (index === step) matched = follow(tokens, rest, rest[0] === "all" ? { ...output, style: "json" } : output);
      else tokens.skipChildren();
    }
  } else if (token === "[" && step === "all") matched = followAll(tokens, rest, output);
  else tokens.skipChildren();
  return matched;
}

/** What get_json_object gives for a path. */
export function extractPath(tokens: Tokens, steps: readonly Step[]): string | null {
  const values: string[] = [];
  if (tokens.next() === undefined || !follow(tokens, steps, { values, style: "bare", asBytes: true })) return null;
  return values.length === 1 ? (values[0] ?? null) : refuse("a JSON path through a repeated name");
}
