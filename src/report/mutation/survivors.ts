import { quotable } from "../../sql/job-statements.js";
import { positionOf } from "../../sql/source.js";
import { counted } from "../../table/diff/text.js";
import { harmless, type Palette } from "../colour.js";
import { adviceOn } from "./advice.js";
import { isAlive, isCaught, type JobResults, type MutantResult, scoreOf } from "./results.js";

const WIDTH = 76;
const CONTEXT = 32;

/** The line as it is and as it was changed, from a little before the first difference. */
function excerpts(text: string, { span, replacement }: MutantResult["mutant"]): string[] {
  const head = (/[^\r\n]*$/.exec(text.slice(Math.max(0, span.start - 200), span.start))?.[0] ?? "").trimStart();
  const tail = /^[^\r\n]*/.exec(text.slice(span.end, span.end + WIDTH))?.[0] ?? "";
  const lines = [text.slice(span.start, span.end), replacement].map((part) =>
    (head + part + tail).replace(/\s+/g, " "),
  );
  const [before = "", after = ""] = lines;
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  const from = Math.min(same - CONTEXT, Math.max(before.length, after.length) - WIDTH + 1);
  return lines.map((line) =>
    harmless(quotable(from > 1 ? `…${line.slice(from).toWellFormed()}` : line, WIDTH)).trimEnd(),
  );
}

function describe({ file, text }: JobResults, result: MutantResult, paint: Palette): string {
  const { mutant, outcome, reason = "" } = result;
  const { line, column } = positionOf({ text, file, firstLine: 1, indent: 0 }, mutant.span.start);
  const [before, after] = excerpts(text, mutant);
  const verdict = outcome === "survived" ? "Survived" : outcome === "unreached" ? "Not reached" : "Refused";
  const advice = outcome === "refused" ? (reason.split("\n")[0] ?? "") : adviceOn(result);
  return [
    `${paint.yellow(`${verdict}:`)} ${harmless(file)}:${line}:${column}`,
    paint.red(`  - ${before}`),
    paint.green(`  + ${after}`),
    `  ${harmless(advice)}\n\n`,
  ].join("\n");
}

/** Each change that no scenario noticed or could judge, then the counts. */
export function mutationSummary(jobs: readonly JobResults[], seconds: number, paint: Palette): string {
  const listed = jobs.flatMap((job) =>
    job.results
      .filter((result) => isAlive(result) || result.outcome === "refused")
      .map((result) => describe(job, result, paint)),
  );
  const all = jobs.flatMap(({ results }) => results);
  const count = (outcome: string) => all.filter((result) => result.outcome === outcome).length;
  const counts = [
    [all.filter(isCaught).length, "caught"],
    [count("survived"), "survived"],
    [count("unreached"), "not reached"],
    [count("invalid"), "invalid"],
    [count("refused"), "refused"],
  ].flatMap(([number, words]) => (number === 0 ? [] : `${number} ${words}`));
  const score = scoreOf(all);
  const scored = score === undefined ? "no score" : `score ${Math.floor(score)}%`;
  const total = counted(all.length, "mutant");
  return `${listed.join("")}${total}: ${counts.join(", ")}; ${scored} ${paint.dim(`(${seconds.toFixed(1)} s)`)}\n`;
}
