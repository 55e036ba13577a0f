import { type Description, type DescriptionLine, endsSentence } from "./descriptions.js";
import { type Kind, type Opening, spellingAdvice, usualKeyword } from "./keywords.js";

/** The mend for a heading that is spelt rightly. */
const MISPLACED: Partial<Record<Kind, string>> = {
  background: "move it above the first scenario of its feature or rule, which can have only one",
  examples: "put it after the steps of a scenario",
  feature: "give it a file of its own",
};

function opensHeading(
  opening: Opening,
  line: DescriptionLine,
  next: DescriptionLine | undefined,
  description: Description,
): boolean {
  const { kind, keyword, typed, likeness, gap, rest } = opening;
  const { isAmongSteps, isStep, keywords, dialect } = description;
  if ((gap === "" && rest !== "") || endsSentence(line.text)) return false;
  const under = keywords.steps.openings(next?.text ?? "").filter(({ kind }) => kind !== "and" && kind !== "but");
  const holdsSteps = kind === "scenario" || kind === "scenarioOutline" || kind === "background";
  // The step under it is a fault whatever this line is, so the heading is only the better mend.
  if (holdsSteps && under.some(({ rest }) => isStep(rest))) return true;

  // "Role" and "Scenarios" are words in their own right, and "Example" is an everyday one.
  if (likeness === "slip" && (keyword.length < 7 || typed.toLowerCase().startsWith(keyword.toLowerCase())))
    return false;
  const isScenario = kind === "scenarioOutline" || (kind === "scenario" && keyword === usualKeyword(dialect, kind));
  const hasColon = /[:：;]/.test(gap);
  if (isScenario && hasColon && !line.continues) return true;
  if (next !== undefined) {
    const isStepLike = under.some(({ keyword }) => keyword !== "* " && next.text.startsWith(keyword));
    return (isScenario || kind === "background") && isStepLike && !endsSentence(next.text);
  }

  // It is the last line, so what Gherkin recognises next was meant to stand under it.
  const standsOut = isAmongSteps && !line.isInset;
  if (!hasColon && line.continues) return false;
  if (!hasColon && kind === "rule") return line.overhangs && !isAmongSteps;
  if (!hasColon) return standsOut && (isScenario || (kind === "background" && rest === ""));
  if (kind === "background") return rest === "" || standsOut;
  if (kind === "feature") return line.text.startsWith(`${dialect.feature[0]}:`) && !line.isInset;
  return isScenario || (kind === "rule" && (!isAmongSteps || standsOut));
}

/** Says so if this line of a description was meant for a heading. */
export function lostHeading(
  description: Description,
  line: DescriptionLine,
  next: DescriptionLine | undefined,
): string | undefined {
  const opening = description.keywords.headings
    .openings(line.text)
    .find((opening) => opensHeading(opening, line, next, description));
  if (opening === undefined) return undefined;
  const isWellWritten = line.text.startsWith(`${opening.keyword}:`);
  const mend = isWellWritten
    ? (MISPLACED[opening.kind] ?? "remove the invisible character before it")
    : spellingAdvice(opening);
  return `this looks like a heading, but Gherkin takes it for a description. To make it one, ${mend}. If it is prose, end it with a full stop`;
}
