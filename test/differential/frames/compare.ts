import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { localInstallation } from "../../../src/engine/spark/local/installation.js";
import { serverEnvironment } from "../../../src/engine/spark/local/settings.js";
import type { Program } from "./programs.js";

type Outcome =
  | { readonly kind: "rows"; readonly schema: string; readonly rows: readonly string[] }
  /** `line` is the number of lines that ran first. */
  | { readonly kind: "error"; readonly error: string; readonly line: number; readonly message: string }
  | { readonly kind: "refusal"; readonly message: string };

export interface ProgramComparison {
  readonly total: number;
  readonly differences: readonly string[];
  readonly refusals: ReadonlyMap<Program, string>;
  /** How many of the answers that agree are errors. */
  readonly errors: number;
}

const RUNNER = fileURLToPath(new URL("run_programs.py", import.meta.url));
const CLI = fileURLToPath(new URL("../../../dist/cli.js", import.meta.url));

/** The programs' outcomes on the embedded engine, or in a classic session of Spark's. */
async function outcomesOn(engine: "embedded" | "classic", programs: readonly Program[]): Promise<Outcome[]> {
  const installation = await localInstallation(console.error);
  const folder = mkdtempSync(join(tmpdir(), "sparkin-"));
  try {
    const [asked, answered] = [join(folder, "programs.json"), join(folder, "outcomes.json")];
    writeFileSync(asked, JSON.stringify(programs.map(({ lines }) => lines)));
    const python = [installation.python, RUNNER, asked, answered];
    const [command = "", ...args] =
      engine === "classic" ? python : [process.execPath, CLI, "exec", "--engine", engine, "--", ...python];
    const env =
      engine === "classic"
        ? { ...serverEnvironment(installation, folder), SPARK_SUBMIT_OPTS: "-XX:TieredStopAtLevel=1" }
        : process.env;
    await promisify(execFile)(command, args, { cwd: folder, env, maxBuffer: 2 ** 29 });
    return JSON.parse(readFileSync(answered, "utf8"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** What must agree. */
function essence(outcome: Outcome, { ordered }: Program): string[] {
  if (outcome.kind === "rows") return [outcome.schema, (ordered ? outcome.rows : outcome.rows.toSorted()).join()];
  return [outcome.kind === "error" ? `${outcome.error} after ${outcome.line} lines` : outcome.kind];
}

/** Holds the embedded engine against a classic session, since that is what a job means. */
export async function comparePrograms(programs: readonly Program[]): Promise<ProgramComparison> {
  const ours = await outcomesOn("embedded", programs);
  const answered = programs.flatMap((program, i) => {
    const outcome = ours[i] as Outcome;
    return outcome.kind === "refusal" ? [] : [{ program, outcome }];
  });
  const theirs = await outcomesOn(
    "classic",
    answered.map(({ program }) => program),
  );
  const differences = answered.flatMap(({ program, outcome }, i) => {
    const sides = [outcome, theirs[i] as Outcome];
    const [embedded = [], spark = []] = sides.map((side) => essence(side, program));
    const part = embedded.findIndex((text, at) => text !== spark[at]);
    if (part < 0) return [];
    const [a, b] = sides.map(
      (side) => `${essence(side, program)[part]}${"message" in side ? `: ${side.message}` : ""}`,
    );
    return [[...program.lines, `  embedded: ${a}`, `  spark:    ${b}`].join("\n")];
  });
  const refusals = new Map(
    ours.flatMap((outcome, i) =>
      outcome.kind === "refusal" ? [[programs[i] as Program, outcome.message] as const] : [],
    ),
  );
  return { total: programs.length, differences, refusals, errors: ours.filter(({ kind }) => kind === "error").length };
}
