import type { Dialect } from "@cucumber/gherkin";
import type { IsStep } from "./defined-steps.js";
import { backgroundOf, groupsOf, type ParsedFeature, rowsOf, scenariosOf } from "./feature.js";
import { HEADING_KINDS, Keywords, type Kind, STEP_KINDS, trimmed } from "./keywords.js";

export interface DescriptionLine {
  readonly line: number;
  readonly text: string;
  /** Whether it is indented further than its heading. */
  readonly isInset: boolean;
  /** Whether the next line with text is indented further than it. */
  readonly overhangs: boolean;
  /** Whether the line just above it leaves a sentence open. */
  readonly continues: boolean;
}

/** What Gherkin passes over between a heading and whatever it next recognises, and the means to judge it. */
export interface Description {
  readonly under: "feature" | "rule" | "background" | "scenario" | "examples";
  /** Whether steps stand next to it, so that a line like a step is likely to be one. */
  readonly isAmongSteps: boolean;
  /** Under a scenario or a background, the kinds of step that its real steps leave room for above them. */
  readonly missingKinds: readonly Kind[];
  /** Without blank lines and comments. */
  readonly lines: readonly DescriptionLine[];
  readonly dialect: Dialect;
  readonly keywords: { readonly steps: Keywords; readonly headings: Keywords };
  /** It forgives odd spaces, and fills an outline's placeholders. */
  readonly isStep: IsStep;
}

export const endsSentence = (text: string): boolean => /[.!?…。！？।؟][)”*_]{0,3}$/.test(text);

/** Prose seldom quotes a value and then stops with no full stop, as a step does. */
export const hasValue = (text: string): boolean =>
  /"[^"]*"|(?<!\p{L})'[^']*'(?!\p{L})/u.test(text) && !endsSentence(text);

function forgiving(isStep: IsStep, example: ReadonlyMap<string, string | undefined>): IsStep {
  return (text) => {
    const plain = text
      .replace(/\p{Cf}/gu, "")
      .replace(/\s+/g, " ")
      .replace(/[“”]/g, '"');
    const filled = plain.replace(/<([^<>]+)>/g, (_, name) => example.get(name) ?? "1");
    return [...new Set([text, plain, filled])].some(isStep);
  };
}

/** A `When` may stand above a `Then` or an `And`, but seldom above a `Given` or another `When`. */
function kindsBefore(first: { readonly keywordType?: string } | undefined): Kind[] {
  if (first?.keywordType === "Context" || first?.keywordType === "Action") return ["given"];
  return first?.keywordType === "Outcome" ? ["given", "when"] : ["given", "when", "then"];
}

export function descriptionsOf({ feature, lines, dialect }: ParsedFeature, isStep: IsStep): Description[] {
  const groups = groupsOf(feature);
  const scenarios = scenariosOf(feature);
  const headings = [
    ...groups.map((node) => ({ node, under: node === feature ? ("feature" as const) : ("rule" as const) })),
    ...groups.flatMap((group) => backgroundOf(group) ?? []).map((node) => ({ node, under: "background" as const })),
    ...scenarios.map((node) => ({ node, under: "scenario" as const })),
    ...scenarios.flatMap(({ examples }) => examples).map((node) => ({ node, under: "examples" as const })),
  ];
  const described = headings.filter(({ node }) => node.description !== "");
  if (described.length === 0) return [];
  const keywords = { steps: new Keywords(dialect, STEP_KINDS), headings: new Keywords(dialect, HEADING_KINDS) };
  const recognised = new Set(
    headings
      .flatMap(({ node }) => [
        node,
        ...("tags" in node ? node.tags : []),
        ...("steps" in node ? node.steps : []),
        ...("tableBody" in node ? rowsOf(node) : []),
      ])
      .map(({ location }) => location.line),
  );
  return described.map(({ node, under }) => {
    const found: DescriptionLine[] = [];
    for (let line = node.location.line + 1; line <= lines.length && !recognised.has(line); line++) {
      const written = lines[line - 1] ?? "";
      const text = trimmed(written);
      if (text === "" || text.startsWith("#")) continue;
      const above = found.at(-1);
      const isInset = written.search(/\S/) >= (node.location.column ?? 1);
      const below = lines.slice(line, line + 3).find((next) => next.trim() !== "") ?? "";
      const overhangs = below.search(/\S/) > written.search(/\S/);
      found.push({ line, text, isInset, overhangs, continues: above?.line === line - 1 && !endsSentence(above.text) });
    }
    const [names, values] = "examples" in node && node.examples[0] ? rowsOf(node.examples[0]) : [];
    const example = new Map(names?.cells.map(({ value }, at) => [value, values?.cells[at]?.value]));
    const isAmongSteps = under !== "feature" && under !== "rule";
    const missingKinds = "steps" in node ? kindsBefore(node.steps[0]) : [];
    return { under, isAmongSteps, missingKinds, lines: found, dialect, keywords, isStep: forgiving(isStep, example) };
  });
}
