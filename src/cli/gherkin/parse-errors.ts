import { dialects } from "@cucumber/gherkin";
import { nearest } from "../../nearest.js";
import { openRow } from "./dropped-text.js";
import { HEADING_KINDS, Keywords, languageOf, STEP_KINDS, spellingAdvice, trimmed } from "./keywords.js";

const LANGUAGE = /^\s*#\s*language\s*:\s*([a-zA-Z_-]+)\s*$/;

/** Gherkin reads the header only above the feature's first line. */
function declaredLanguage(lines: readonly string[]): string {
  const first = lines.find((line) => LANGUAGE.test(line) || !/^\s*(?:#|$)/.test(line));
  return LANGUAGE.exec(first ?? "")?.[1] ?? "en";
}

function mendFor(line: string, lines: readonly string[], wantsFeature: boolean): string | undefined {
  const [text, code] = [trimmed(line), declaredLanguage(lines)];
  const dialect = dialects[code];
  if (dialect === undefined) return undefined;
  const other = wantsFeature ? languageOf(text, ["feature"], ":") : undefined;
  if (other !== undefined && other !== code)
    return `If it is ${dialects[other]?.name}, make the first line "# language: ${other}"`;
  const opening = new Keywords(dialect, wantsFeature ? ["feature"] : [...STEP_KINDS, ...HEADING_KINDS])
    .openings(text)
    .find(({ gap, rest }) => gap !== "" || rest === "");
  if (opening === undefined)
    return wantsFeature ? `Put "${dialect.feature[0]}:" above it` : "If it is a note, start it with #";
  if (text !== line.trim()) return "Remove the invisible character beside it";
  const isStep = STEP_KINDS.some((kind) => kind === opening.kind);
  const isWellWritten = opening.likeness === "exact" && opening.gap.startsWith(isStep ? " " : ":");
  return isWellWritten ? undefined : `Did you mean to ${spellingAdvice(opening)}?`;
}

/** Gherkin's message about a line, in plain words and with the likely mend. */
export function explainParseError(message: string, lines: readonly string[], line: number): string {
  const [cause, text] = [message.replace(/^\(\d+:\d+\): /, ""), lines[line - 1] ?? ""];
  if (/^unexpected end of file.*#DocStringSeparator, #Other$/.test(cause)) return 'a doc string is not closed with """';
  if (cause.startsWith("unexpected end of file")) return "a tag has no scenario under it";
  if (cause.startsWith("inconsistent cell count")) return openRow(text) ?? cause;
  if (cause.startsWith("Language not supported")) {
    const code = declaredLanguage(lines);
    const named = Object.entries(dialects).find(([, { name, native }]) =>
      [name, native].some((word) => word.toLowerCase() === code.toLowerCase()),
    );
    const near = named?.[0] ?? nearest(code, Object.keys(dialects)) ?? nearest(code.slice(0, 2), Object.keys(dialects));
    return `Gherkin has no language "${code}"${near === undefined ? "" : `. Did you mean "${near}"?`}`;
  }
  if (!cause.startsWith("expected: ")) return cause;
  const mend = mendFor(text, lines, /^expected: [^']*#FeatureLine/.test(cause));
  return `this line is not a step, a table row or a heading that can stand here${mend === undefined ? "" : `. ${mend}`}`;
}
