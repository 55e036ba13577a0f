import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { SparkinError } from "../../src/errors.js";
import { LEGACY } from "./case.js";
import { Comparer, type Comparison } from "./comparer.js";
import { comparePrograms } from "./frames/compare.js";
import { generatePrograms } from "./frames/programs.js";
import { compareFunctions, entriesNamed } from "./functions.js";
import { Dice } from "./generator/dice.js";
import { compareGenerated } from "./generator/generate.js";
import { guardCases } from "./generator/guards.js";
import { generatorTables, type Tables } from "./generator/tables.js";
import { LiveSpark } from "./oracle.js";
import { pairCases } from "./pair-cases.js";
import { countsText, differencesText, refusalsText } from "./report.js";
import { textCases } from "./text-cases.js";
import { onColumns } from "./variations.js";

const USAGE = `Usage: npm run differential -- COMMAND [OPTIONS]
  functions [NAME_OR_FAMILY…]  the function table's examples, their variations, and Spark's own examples
  texts [COUNT]                random regular expressions, number formats and addresses (3000)
  pairs [COUNT]                functions and clauses on random pairs of types (3000)
  guards [COUNT]               queries in which something that fails stands behind a guard (3000)
  expressions [FILE]           an expression or a query a line, from the file or the input, in both ANSI modes;
                               a query may read the generator's tables
  frames [COUNT]               DataFrame programs, against a classic session (2000)
  generate                     random nested expressions and whole queries
Options:
  --depth quick|full  30 or 400 variations an entry (quick)
  --seed N            which variations, or generated cases (1)
  --count N           expressions to generate (2000)
  --queries N         queries to generate (one for every 40 expressions)
  --shrink N          generated differences to make smaller (10)
  --show N            differences shown of each kind, for each function (2)
  --refusals          list what was refused, too`;

const READS_TABLES = new Set(["generate", "guards", "expressions"]);
const VARIATIONS: Readonly<Record<string, number>> = { quick: 30, full: 400 };

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    depth: { type: "string", default: "quick" },
    seed: { type: "string", default: "1" },
    count: { type: "string", default: "2000" },
    queries: { type: "string" },
    shrink: { type: "string", default: "10" },
    show: { type: "string", default: "2" },
    refusals: { type: "boolean" },
  },
});

const COMMANDS: Readonly<Record<string, (comparer: Comparer, args: string[]) => Promise<Comparison>>> = {
  functions: (comparer, names) =>
    compareFunctions(comparer, entriesNamed(names), {
      seed: Number(options.seed),
      variations: VARIATIONS[options.depth] ?? 0,
    }),
  texts: (comparer, [count = "3000"]) => comparer.compare(textCases(Number(count), Number(options.seed))),
  pairs: async (comparer, [count = "3000"]) =>
    comparer.compare(await pairCases(comparer, Number(count), Number(options.seed))),
  guards: (comparer, [count = "3000"]) => comparer.compare(guardCases(new Dice(options.seed), Number(count))),
  expressions: (comparer, [file]) => {
    const lines = readFileSync(file ?? 0, "utf8").split(/\r?\n/);
    const cases = lines.filter(Boolean).flatMap((line) => {
      const group = /\w+(?=\()/.exec(line)?.[0] ?? "other";
      const compiled = onColumns(line, []).map((shape) => ({ ...shape, compiled: true }));
      const bodies = /^(select|with)\b/i.test(line) ? [{ query: line }] : [{ expression: line }, ...compiled];
      return bodies.flatMap((body) => [{}, LEGACY].map((settings) => ({ group, settings, ...body })));
    });
    return comparer.compare(cases);
  },
};

function report(comparison: Comparison, title = ""): number {
  const refusals = options.refusals ? refusalsText(comparison.refusals) : [];
  const differences = differencesText(comparison.differences, Number(options.show));
  console.log([...refusals, ...differences, title + countsText(comparison)].join("\n"));
  return comparison.differences.length > 0 ? 1 : 0;
}

async function compareFrames([count = "2000"]: string[]): Promise<number> {
  const programs = generatePrograms(new Dice(`f${options.seed}`), Number(count));
  const { total, differences, refusals, errors } = await comparePrograms(programs);
  const counts = `${total} programs, ${refusals.size} refused, ${errors} errors, ${differences.length} different`;
  console.log(
    [
      ...(options.refusals ? [...refusals.values()].map((text) => text.replace(/ needs Spark.*/s, "")).sort() : []),
      ...differences,
      counts,
    ].join("\n\n"),
  );
  return differences.length > 0 ? 1 : 0;
}

async function main([name = "", ...args]: string[]): Promise<number> {
  if (name === "frames") return compareFrames(args);
  const command = COMMANDS[name];
  if ((!command && name !== "generate") || !(options.depth in VARIATIONS)) throw new SparkinError(USAGE);
  const fixture = READS_TABLES.has(name) ? await generatorTables() : undefined;
  const comparer = new Comparer(new LiveSpark(fixture), fixture);
  try {
    if (command) return report(await command(comparer, args));
    const found = await compareGenerated(comparer, (fixture as Tables).facts, {
      seed: Number(options.seed),
      expressions: Number(options.count),
      queries: Number(options.queries ?? Math.ceil(Number(options.count) / 40)),
      shrunk: Number(options.shrink),
    });
    return Math.max(report(found.expressions, "Expressions: "), report(found.queries, "Queries: "));
  } finally {
    await comparer.close();
  }
}

process.exitCode = await main(positionals).catch((error: unknown) => {
  console.error(error instanceof SparkinError ? error.message : error);
  return 2;
});
