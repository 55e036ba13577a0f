import { type Dialect, dialects } from "@cucumber/gherkin";
import { nearest } from "../../nearest.js";

export const STEP_KINDS = ["given", "when", "then", "and", "but"] as const;
export const HEADING_KINDS = ["scenario", "scenarioOutline", "background", "examples", "rule", "feature"] as const;
export type Kind = (typeof STEP_KINDS | typeof HEADING_KINDS)[number];

/** A way to read the start of a line as a keyword. */
export interface Opening {
  readonly kind: Kind;
  /** As the dialect has it: a step's keyword holds its space. */
  readonly keyword: string;
  readonly typed: string;
  /** `alike` differs in case, accents or spaces, and `jumbled` in the order of letters. A `slip` may be another word. */
  readonly likeness: "exact" | "alike" | "jumbled" | "slip";
  /** The spaces and punctuation that follow. It is empty where the keyword runs into the rest. */
  readonly gap: string;
  readonly rest: string;
}

const BLANK = String.raw`\s\p{Cf}\p{Cc}\u2800\u3164`;
const GAP = new RegExp(`^[${BLANK}:：;,._–—-]*`, "u");
const EDGES = new RegExp(`^[${BLANK}]+|(?<![${BLANK}])[${BLANK}]+$`, "gu");
const IGNORED = new RegExp(`[${BLANK}\\p{M}'’_-]`, "gu");

/** Without the spaces and invisible characters at its ends. */
export const trimmed = (text: string): string => text.replace(EDGES, "");

const fold = (text: string): string => text.normalize("NFKD").replace(IGNORED, "").toLowerCase();
const letters = (key: string): string => [...key].sort().join("");

/** Some of a dialect's keywords, recognised however loosely they are typed. */
export class Keywords {
  readonly #byKey = new Map<string, { kind: Kind; keyword: string }>();
  readonly #exact = new Set<string>();
  readonly #longest: number;

  constructor(dialect: Dialect, kinds: readonly Kind[]) {
    for (const kind of kinds) {
      for (const keyword of dialect[kind]) {
        this.#exact.add(keyword.trim());
        if (!this.#byKey.has(fold(keyword))) this.#byKey.set(fold(keyword), { kind, keyword });
      }
    }
    this.#longest = Math.max(...[...this.#byKey.keys()].map(({ length }) => length));
  }

  /** The likeliest comes first. */
  openings(line: string): Opening[] {
    const [sure, unsure]: [Opening[], Opening[]] = [[], []];
    let [typed, key] = ["", ""];
    for (const character of line) {
      typed += character;
      const folded = fold(character);
      key += folded;
      if (key.length > this.#longest + 2 || /[:：]/.test(character)) break;
      const after = line.slice(typed.length);
      if ((folded === "" && !/[\p{M}'’]/u.test(character)) || /^[\p{M}'’]/u.test(after)) continue;
      const gap = GAP.exec(after)?.[0] ?? "";
      const endsWord = gap !== "" || after === "";
      const meant = this.#byKey.has(key) ? key : endsWord ? nearest(key, this.#byKey.keys()) : undefined;
      const found = this.#byKey.get(meant ?? "");
      if (meant === undefined || found === undefined) continue;
      const sameKey = this.#exact.has(typed) ? "exact" : "alike";
      const likeness = meant === key ? sameKey : letters(meant) === letters(key) ? "jumbled" : "slip";
      (likeness === "slip" ? unsure : sure).unshift({ ...found, typed, likeness, gap, rest: after.slice(gap.length) });
    }
    return [...sure, ...unsure.reverse()];
  }
}

/** The code of a language in which the line starts with such a keyword. English is tried first. */
export function languageOf(line: string, kinds: readonly Kind[], ending = ""): string | undefined {
  const starts = (code: string) =>
    kinds.some((kind) => dialects[code]?.[kind].some((word) => word !== "* " && line.startsWith(word + ending)));
  return ["en", ...Object.keys(dialects)].find(starts);
}

/** The keyword to suggest. Dialects list the everyday word for a scenario last, after `Example`. */
export const usualKeyword = (dialect: Dialect, kind: Kind): string =>
  (kind === "scenario" ? dialect[kind].at(-1) : dialect[kind].find((word) => word !== "* ")) ?? "";

/** How to write the keyword, with a word on what the eye cannot see. */
export function spellingAdvice({ kind, keyword, typed, gap }: Opening): string {
  const odd = new RegExp(`(?! )[${BLANK}]`, "u").exec(typed + gap)?.[0].codePointAt(0);
  const hidden =
    odd === undefined ? "" : ` (it has the character U+${odd.toString(16).toUpperCase().padStart(4, "0")})`;
  if (!STEP_KINDS.some((step) => step === kind)) return `start it with "${keyword}:"${hidden}`;
  return `start it with "${keyword.trim()}"${keyword.endsWith(" ") ? " and one plain space" : ""}${hidden}`;
}
