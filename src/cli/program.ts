import { readFileSync } from "node:fs";
import { Argument, Command, CommanderError } from "commander";
import { LEAST_SHARE, setMemoryBound, shareMemory, showBytes } from "../engine/memory.js";
import { SparkinError } from "../errors.js";
import { warmUp } from "../session/open-session.js";
import { startPythonFor } from "./early-python.js";
import { NOT_JUDGED, PASSED } from "./exit.js";
import { type Flags, type Options, readOptions } from "./options.js";
import { parseVoidingOutputs } from "./outputs/void-outputs.js";
import { WATCHER_VARIABLE } from "./watch/protocol.js";

const repeat = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const withEngineFlags = (command: Command): Command =>
  command
    .option("--engine <name>", "auto (the default), embedded, spark or both")
    .option("--remote <address>", "a Spark Connect address, sc://…; implies --engine spark (default: SPARK_REMOTE)")
    .option("--memory <size>", "the most that the embedded engine may use, in all workers together (default: 2GB)");

const withScenarioFlags = (command: Command): Command =>
  withEngineFlags(command)
    .argument("[path...]", "feature files, folders or FILE:LINE (default: features)")
    .option("-t, --tags <expression>", 'only scenarios with these tags, such as "@daily and not @slow"', repeat)
    .option("-n, --name <text>", "only scenarios whose name holds this text", repeat)
    .option("--timeout <seconds>", "cancel a step after this long; 0 is never (default: 300)")
    .option("--jobs <path>", "the job files or folders to cover or mutate; repeatable (default: all)", repeat);

const withPaths = (flags: Flags, paths: string[]): Flags => ({ ...flags, paths: paths.length > 0 ? paths : undefined });

function boundMemory(options: Options, processes = 1): Options {
  const bound = shareMemory(options.memory, processes);
  if (bound.share < LEAST_SHARE) {
    const least = showBytes(LEAST_SHARE);
    throw new SparkinError(`each of ${processes} workers needs ${least}: raise --memory, or lower --parallel`);
  }
  setMemoryBound(bound);
  return options;
}

async function runFeatures(flags: Flags): Promise<number> {
  if (process.env[WATCHER_VARIABLE])
    return (await import("./watch/watch.js")).watchCommand(() => boundMemory(readOptions(flags)));
  const options = readOptions(flags);
  if (options.watch && (flags.coverage || flags.minCoverage)) {
    throw new SparkinError("--watch runs only some of the scenarios, so it cannot measure their coverage");
  }
  if (options.watch) return (await import("./watch/supervisor.js")).supervise();
  boundMemory(options, Math.max(1, options.parallel));
  if (options.parallel <= 1) await startPythonFor(options.paths).then(() => warmUp(options));
  return (await import("./features.js")).featuresCommand(options);
}

/** Each command's code is imported only when it runs. */
function defineProgram(finish: (code: number) => void): Command {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  const program = new Command("sparkin")
    .description("Behaviour-driven tests for Apache Spark pipelines")
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, "sparkin:")) });

  withScenarioFlags(program)
    .option("--parallel <count>", "run scenarios in this many processes")
    .option("-f, --format <name[:file]>", "message, html, junit, …, or the path of a formatter; repeatable", repeat)
    .option("--update", "rewrite the expected tables of failing scenarios from the actual rows")
    .option("--watch", "run again what each saved file touches")
    .option("--coverage", "report what the scenarios exercise in the job files")
    .option("--min-coverage <percent>", "fail if fewer statements or branches are covered; implies --coverage")
    .action(async (paths: string[], flags: Flags) => finish(await runFeatures(withPaths(flags, paths))));

  withScenarioFlags(program.command("mutate"))
    .description("change the jobs in small ways, and list the changes that no scenario notices")
    .option("--suggest <file>", "write a feature whose scenarios catch those changes")
    .option("--parallel <count>", "try the changes in this many processes")
    .option("--min-score <percent>", "fail if fewer of the changes are caught")
    .option("--json <file>", "write the results in Stryker's format")
    .action(async (paths: string[], { suggest, ...flags }) => {
      const options = readOptions(withPaths({ ...program.opts(), ...flags }, paths));
      await warmUp(boundMemory(options, Math.max(1, options.parallel)));
      finish(await (await import("./mutate/mutate.js")).mutateCommand(options, suggest));
    });

  program
    .command("init")
    .description("write a small passing feature and its job")
    .argument("[dir]", "where to write them", ".")
    .action(async (dir: string) => finish((await import("./init.js")).initCommand(dir)));

  withEngineFlags(program.command("new"))
    .description("write a first feature for a job: the tables that it reads, a few rows, and its output")
    .argument("<job>", "x.sql, x.py, x.py:name or a dbt model")
    .option("--output <file>", "the new feature file (default: features/JOB.feature)")
    .action(async (job: string, { output, ...flags }) => {
      const options = boundMemory(readOptions({ ...program.opts(), ...flags }));
      finish(await (await import("./new/new.js")).newCommand(job, output, options));
    });

  program
    .command("steps")
    .description("list the built-in steps and the project's own")
    .argument("[path...]", "where the features are (default: features)")
    .action(async (paths: string[]) => {
      const options = readOptions(withPaths({}, paths));
      finish(await (await import("./steps.js")).stepsCommand(options));
    });

  withEngineFlags(program.command("run"))
    .description("run a job for real, and print or write its result")
    .argument("<job>", "x.sql, x.ts, x.py, x.py:name, a notebook, or x.jar:CLASS")
    .option("--table <name=file>", "a table for the job to read; repeatable", repeat)
    .option("--param <name=value>", "a parameter; repeatable", repeat)
    .option("--output <path>", "write the result as .csv, .tsv, .json, .jsonl or .parquet")
    .option("--timeout <seconds>", "cancel the job after this long (default: never)")
    .action(async (job: string, { table = [], param = [], output, ...flags }) => {
      const given = { ...program.opts(), ...flags };
      // The configuration's time-out is for steps. A real job may take as long as it likes.
      const options = boundMemory(readOptions({ timeout: 0, ...given }));
      finish(await (await import("./run/run.js")).runCommand({ job, tables: table, params: param, output }, options));
    });

  withEngineFlags(program.command("exec"))
    .description("run a Spark Connect program, such as pytest, on sparkin")
    .usage("[options] -- <command...>")
    .argument("<command...>", "the program and its arguments")
    .passThroughOptions()
    .action(async (command: string[], flags: Flags) => {
      const options = boundMemory(readOptions({ ...program.opts(), ...flags }));
      finish(await (await import("./exec/exec.js")).execCommand(command, options));
    });

  // The pytest plugin starts this: with a path to run its scenarios, and with none to serve the suite's sessions.
  withEngineFlags(program.command("for-pytest", { hidden: true }))
    .argument("[path...]")
    .action(async (paths: string[], flags: Flags) => {
      const options = boundMemory(readOptions(withPaths(flags, paths)));
      if (paths.length > 0) finish(await (await import("./pytest/scenarios.js")).serveScenarios(options));
      else finish(await (await import("./pytest/sessions.js")).serveSuite(options));
    });

  program
    .command("spark")
    .description("manage the local Spark")
    .addArgument(new Argument("<action>", "what to do").choices(["install", "start", "stop", "status"]))
    .action(async (action) => finish(await (await import("./spark.js")).sparkCommand(action)));

  return program;
}

/** Resolves to the exit code. A user's mistake prints its message; only sparkin's own bug prints a stack. */
export async function runProgram(argv: string[]): Promise<number> {
  // Such as `sparkin | head`: the reader has gone, and the run still ends with its own exit code.
  process.stdout.on("error", () => undefined);
  let code = PASSED;
  try {
    const program = defineProgram((result) => {
      code = result;
    });
    await parseVoidingOutputs(program, argv);
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? PASSED : NOT_JUDGED;
    if (error instanceof SparkinError) console.error(`sparkin: ${error.message}`);
    else console.error(error);
    return NOT_JUDGED;
  }
}
