import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { parse as parseTags } from "@cucumber/tag-expressions";
import { SparkinError } from "../../errors.js";
import { harmless } from "../../report/colour.js";
import type { Envelope, Message } from "../../report/run-observer.js";
import { findFeatures, splitLines } from "../find-sources.js";
import type { Options } from "../options.js";
import { decodeFeature } from "./decode-feature.js";
import type { IsStep } from "./defined-steps.js";
import { type Fault, scenariosOf } from "./feature.js";
import { type FeatureReading, readFeature } from "./read-feature.js";
import type { Stub } from "./stubs.js";
import { tableHints } from "./table-hints.js";

const FAULTS_SHOWN = 20;

/** A scenario in the form in which cucumber-js takes it. */
export interface ChosenScenario {
  readonly gherkinDocument: Message<"gherkinDocument">;
  readonly pickle: Message<"pickle">;
  readonly location: Message<"pickle">["location"];
}

type Candidate = Pick<Stub, "name" | "tags" | "lines">;

function readText(file: string, uri: string): string {
  try {
    return decodeFeature(readFileSync(file), uri);
  } catch (error) {
    throw error instanceof SparkinError ? error : new SparkinError(`cannot read ${uri}: ${(error as Error).message}`);
  }
}

/** Each feature file, with the lines that were asked for. None means all of it. */
function linesByFile(paths: readonly string[]): Map<string, number[]> {
  const files = new Map<string, number[]>();
  for (const { file, lines } of findFeatures(paths).map(splitLines))
    files.set(file, [...(files.get(file) ?? []), ...lines.split(":").slice(1).map(Number)]);
  return files;
}

function scenariosIn({ envelopes }: FeatureReading): (ChosenScenario & Candidate)[] {
  const gherkinDocument = envelopes.find((envelope) => envelope.gherkinDocument)?.gherkinDocument;
  if (gherkinDocument?.feature === undefined) return [];
  const starts = new Map(scenariosOf(gherkinDocument.feature).map(({ id, location }) => [id, location.line]));
  return envelopes
    .flatMap(({ pickle }) => pickle ?? [])
    .map((pickle) => {
      const { name, location, astNodeIds, tags } = pickle;
      const lines = [starts.get(astNodeIds[0] ?? "") ?? 0, location?.line ?? 0];
      return { gherkinDocument, pickle, location, name, lines, tags: tags.map((tag) => tag.name) };
    });
}

function missedLines(asked: readonly number[], candidates: readonly Candidate[]): Fault[] {
  const starts = asked.length === 0 ? [] : candidates.flatMap(({ lines }) => lines).sort((a, b) => a - b);
  return asked
    .filter((line) => !starts.includes(line))
    .map((line) => {
      const near = starts.findLast((start) => start < line) ?? starts[0];
      const mend =
        near === undefined ? "" : `. Name the line of a scenario's heading or of an example, such as ${near}`;
      return { line, cause: `no scenario found at this line${mend}` };
    });
}

/** Reads the features, and gives the scenarios that the paths, tags and names choose. */
export class ScenarioChooser {
  readonly #tags: ReturnType<typeof parseTags>[];

  constructor(private readonly options: Pick<Options, "paths" | "tags" | "name">) {
    try {
      this.#tags = options.tags.filter((tags) => tags.trim() !== "").map((tags) => parseTags(tags));
    } catch (error) {
      throw new SparkinError(`--tags: ${(error as Error).message}`);
    }
  }

  /** Throws if a line would not run, or if nothing is chosen. */
  choose(paths: readonly string[], isStep: IsStep, emit: (envelope: Envelope) => void): ChosenScenario[] {
    const problems = new Set<string>();
    const chosen = [...linesByFile(paths)].flatMap(([file, asked]) => {
      const uri = relative(process.cwd(), file);
      const reading = readFeature(readText(file, uri), uri, isStep);
      const scenarios = scenariosIn(reading);
      const isChosen = (candidate: Candidate) => this.#isChosen(candidate, asked);
      const faults = [...reading.faults, ...reading.stubs.filter(isChosen)].sort((a, b) => a.line - b.line);
      if (faults.length === 0) faults.push(...missedLines(asked, [...scenarios, ...reading.stubs]));
      for (const envelope of reading.envelopes) emit(envelope);
      for (const { line, cause } of faults) {
        emit({ parseError: { source: { uri, location: { line } }, message: cause } });
        const text = reading.lines[line - 1]?.slice(0, 200).trimEnd();
        problems.add(`${uri}:${line}${reading.parses ? "" : " does not parse"}: ${cause}${text ? `\n${text}` : ""}`);
      }
      if (faults.length + scenarios.length + reading.stubs.length === 0)
        console.error(`sparkin: ${uri} has no scenario, so nothing in it is run`);
      return scenarios.filter(isChosen);
    });
    const more = problems.size > FAULTS_SHOWN ? [`and ${problems.size - FAULTS_SHOWN} more`] : [];
    if (problems.size > 0)
      throw new SparkinError(harmless([...[...problems].slice(0, FAULTS_SHOWN), ...more].join("\n\n")));
    if (chosen.length === 0) throw new SparkinError(`no scenario found in ${this.#describe()}`);
    // A scenario that fails gets every hint. One that passes on such a table should get these.
    const hints = chosen.flatMap(({ gherkinDocument, pickle }) => tableHints(gherkinDocument, pickle.steps));
    for (const text of new Set(hints.filter(({ isSure }) => isSure).map(({ text }) => text)))
      console.error(`sparkin: ${harmless(text)}`);
    return chosen;
  }

  #isChosen({ name, tags, lines }: Candidate, asked: readonly number[]): boolean {
    const names = this.options.name;
    return (
      (asked.length === 0 || lines.some((line) => asked.includes(line))) &&
      (names.length === 0 || names.some((part) => name.includes(part))) &&
      this.#tags.every((expression) => expression.evaluate([...tags]))
    );
  }

  #describe(): string {
    const { paths, tags, name } = this.options;
    const filters = [...tags.map((tags) => `--tags "${tags}"`), ...name.map((name) => `--name "${name}"`)];
    return [paths.join(", "), ...filters].join(" with ");
  }
}
