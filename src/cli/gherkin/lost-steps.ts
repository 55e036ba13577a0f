import { nearestStep } from "../../report/nearest-step.js";
import { type Description, type DescriptionLine, endsSentence, hasValue } from "./descriptions.js";
import { languageOf, type Opening, STEP_KINDS, spellingAdvice, usualKeyword } from "./keywords.js";

const BULLET = /^(?:[-+*•>]|\d+[.)])\s+/;

/** A line of a description, without any bullet. */
interface Suspect extends DescriptionLine {
  readonly bullet: string;
  /** Whether a table or a doc string follows it. */
  readonly hasArgument: boolean;
  /** Words such as "it fails" may end a sentence or fill a bullet. With a value or an argument, they are a step. */
  readonly isMarked: boolean;
}

const isSure = ({ likeness, gap, keyword }: Opening): boolean =>
  likeness !== "slip" && ((gap !== "" && gap !== "-") || !keyword.endsWith(" "));

/** Whether it stands where a step of its kind is due, and is no part of a sentence on the lines round it. */
function standsAsStep({ kind, likeness, gap }: Opening, line: Suspect, description: Description): boolean {
  const { lines, keywords, missingKinds } = description;
  if (likeness !== "alike" || gap !== " " || line.continues || !missingKinds.includes(kind)) return false;
  return lines
    .filter((other) => other.line > line.line)
    .every(({ text }) => !endsSentence(text) && keywords.steps.openings(text).some(isSure));
}

/** For a wording that no step has: whether its shape is a step's all the same. */
function hasShapeOfStep(opening: Opening, line: Suspect, description: Description): boolean {
  const { typed, keyword, likeness, gap, rest } = opening;
  const isSqlCase = typed === "WHEN" && /\sTHEN\b/.test(rest);
  if (endsSentence(rest) || isSqlCase) return false;
  const resemblesStep = (hasValue(rest) || /\d/.test(rest)) && gap !== "" && nearestStep(rest) !== undefined;
  if (!isSure(opening)) return resemblesStep && !keyword.toLowerCase().startsWith(typed.toLowerCase());
  if (/[,;]/.test(gap + rest.replace(/"[^"]*"/g, ""))) return resemblesStep;
  const isShouted = typed.length > 1 && typed !== typed.toLowerCase() && typed === typed.toUpperCase();
  const hasOddGap =
    (likeness === "exact" && keyword.endsWith(" ") && /[^ ._–—-]/.test(gap)) || /\p{Cf}/u.test(typed + gap);
  return (
    resemblesStep ||
    (hasValue(rest) && !line.continues) ||
    standsAsStep(opening, line, description) ||
    isShouted ||
    hasOddGap ||
    (likeness === "jumbled" && typed.length > 3)
  );
}

function opensStep(opening: Opening, line: Suspect, description: Description): boolean {
  const { isStep, isAmongSteps } = description;
  const { kind, rest, likeness } = opening;
  const joinsProse = line.continues && (kind === "and" || kind === "but") && likeness !== "exact";
  if (isStep(rest)) return line.isMarked || !(joinsProse || (line.bullet !== "" && !isAmongSteps));
  if (line.bullet !== "" || rest === "") return false;
  return (
    (line.hasArgument && isSure(opening)) || (isAmongSteps && !joinsProse && hasShapeOfStep(opening, line, description))
  );
}

/** A step's wording with no keyword, or after a word that is none in this language. */
function lacksKeyword(line: Suspect, { isStep, isAmongSteps }: Description): boolean {
  const { text, bullet, isMarked, hasArgument, continues } = line;
  if (isStep(text)) {
    if (isAmongSteps) return isMarked || (bullet === "" && !continues);
    return hasArgument || (isMarked && (bullet === "" ? !continues : bullet.startsWith("*")));
  }
  const first = /^\S+\s+/.exec(text)?.[0];
  if (first === undefined || bullet !== "" || !isStep(text.slice(first.length))) return false;
  const language = languageOf(text, STEP_KINDS);
  if (hasArgument || language === "en") return true;
  if (isMarked && language !== undefined) return true;
  // A label, as in "Note: …", marks prose, and a wording of two words ends many a sentence.
  return isAmongSteps && !continues && !/[:,]/.test(first) && (isMarked || text.split(" ").length > 3);
}

function notRun({ under, dialect }: Description, advice: string | undefined): string {
  const heading = (kind: Opening["kind"]) => `"${usualKeyword(dialect, kind)}:"`;
  const place =
    under === "examples"
      ? `move it above ${heading("examples")}`
      : `put it under ${heading("scenario")} or ${heading("background")}`;
  const mends = [advice ?? [], under === "scenario" || under === "background" ? [] : place].flat();
  const mend = mends.join(", and ") || "remove the invisible character before it";
  return `this looks like a step, but Gherkin takes it for a description. To run it, ${mend}. If it is prose, end it with a full stop`;
}

/** Says so if this line of a description was meant for a step. */
export function lostStep(description: Description, written: DescriptionLine, hasArgument: boolean): string | undefined {
  const { dialect, keywords } = description;
  const bullet = BULLET.exec(written.text)?.[0] ?? "";
  const text = written.text.slice(bullet.length);
  const line = { ...written, text, bullet, hasArgument, isMarked: hasArgument || hasValue(text) };
  const opening = keywords.steps.openings(text).find((opening) => opensStep(opening, line, description));
  if (opening !== undefined) {
    const isWellWritten = bullet === "" && text === opening.keyword + opening.rest;
    return notRun(description, isWellWritten ? undefined : spellingAdvice(opening));
  }
  if (!lacksKeyword(line, description)) return undefined;
  const advice = `start it with a keyword of ${dialect.name}, such as "${usualKeyword(dialect, "given").trim()}"`;
  return notRun(description, bullet === "* " ? undefined : advice);
}
