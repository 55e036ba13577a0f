import { readFileSync } from "node:fs";
import { type Command, CommanderError } from "commander";
import { COVERAGE_FILES, MUTATION_PAGE } from "../../report/output-files.js";
import { isFormat } from "../formats.js";
import { CONFIG_FILE, type Flags } from "../options.js";
import { abandonReports, parseReport, type Report, removeStale, voidReports } from "./report-files.js";

const TEXT = String.raw`"(?:[^"\\]|\\.)*"`;

/** The options that name outputs, read even from a configuration that has a mistake in it. */
function configuredOutputs(): Flags {
  const found: Record<string, unknown> = {};
  try {
    const text = readFileSync(CONFIG_FILE, "utf8");
    const entry = String.raw`"(format|json|coverage|minCoverage|watch)"\s*:\s*(\[(?:\s|,|${TEXT})*|${TEXT}|[\w.]+)`;
    for (const [, key = "", value = ""] of text.matchAll(new RegExp(entry, "g"))) {
      const texts = value.match(new RegExp(TEXT, "g"))?.map((item) => JSON.parse(item));
      found[key] = key === "format" ? texts : (texts?.[0] ?? (value === "true" || Number(value)));
    }
  } catch {
    // Reading the options says what is wrong with the file.
  }
  return found;
}

/** Makes sure that nothing which the command writes can pass for this run's, and gives its reports. */
function voidOutputs(program: Command, command: Command): Report[] {
  if (command !== program && command.name() !== "mutate") return [];
  const options: Flags = { ...configuredOutputs(), ...program.opts(), ...command.opts() };
  if (command !== program) {
    for (const file of [options.json, MUTATION_PAGE]) if (typeof file === "string") removeStale(file);
    return [];
  }
  if (!options.watch && (options.coverage || Number(options.minCoverage) > 0)) COVERAGE_FILES.forEach(removeStale);
  const reports = ((options.format ?? []) as string[]).map(parseReport).filter(({ name }) => isFormat(name));
  voidReports(reports);
  return reports;
}

/** Runs the program. An earlier run's outputs are void before a flag, the configuration or anything else can fail. */
export async function parseVoidingOutputs(program: Command, argv: string[]): Promise<void> {
  let command = program;
  let reports: Report[] | undefined;
  program.hook("preSubcommand", (_, subcommand) => {
    command = subcommand;
  });
  program.hook("preAction", () => {
    reports = voidOutputs(program, command);
  });
  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) throw error;
    // Commander's own message quotes the flag, which may hold a token.
    const reason =
      error instanceof CommanderError
        ? "the command's flags are not valid"
        : String((error as Error)?.message ?? error);
    abandonReports(reports ?? voidOutputs(program, command), reason);
    throw error;
  }
}
