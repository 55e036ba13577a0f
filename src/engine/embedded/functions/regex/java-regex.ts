import { raise, refuse } from "../../expressions/failures.js";
import { memoized } from "../memo.js";
import { checkCategoriesSettled, hasSurrogates, isAscii } from "../strings/characters.js";
import { InvalidPattern } from "./reader.js";
import { withinTime } from "./time-limit.js";
import { type Translation, translate } from "./translate.js";

export interface Match {
  readonly start: number;
  readonly end: number;
  /** The text of a group, which is empty if it took no part. */
  group(index: number): string;
}

const MAX_PATTERN_LENGTH = 10_000;
/** Java recurses for each round of a repeated group, and its stack overflows some way past this. */
const MAX_RECURSIVE_TEXT = 1000;
/** A time limit costs more than most searches, so only one that could try more paths than this has it. */
const MAX_UNWATCHED_PATHS = 1e9;
const MAX_SEARCH_MILLISECONDS = 3000;
const REST_MILLISECONDS = 250;

/** A regular expression that behaves as java.util.regex does, or refuses. */
export class JavaRegex {
  readonly #pattern: string;
  readonly #translation: Translation;
  readonly #regex: RegExp;
  #restsUntil = 0;

  constructor(pattern: string) {
    if (pattern.length > MAX_PATTERN_LENGTH)
      refuse(`a regular expression of more than ${MAX_PATTERN_LENGTH} characters`);
    this.#pattern = pattern;
    this.#translation = translate(pattern);
    this.#regex = new RegExp(this.#translation.source, "gu");
  }

  get groupCount(): number {
    return this.#translation.groupCount;
  }

  groupNamed(name: string): number | undefined {
    return this.#translation.groupNames.get(name);
  }

  #decline(what: string): never {
    return refuse(`the regular expression ${this.#pattern} ${what}`);
  }

  #check(text: string): void {
    const { hazards } = this.#translation;
    if (hazards.has("recursion") && text.length > MAX_RECURSIVE_TEXT)
      this.#decline(`on more than ${MAX_RECURSIVE_TEXT} characters`);
    if (hazards.has("unicodeCase") && (!isAscii(text + this.#pattern) || /\\[ux]/.test(this.#pattern))) {
      this.#decline("on text that is not ASCII");
    }
    if (hazards.size === 0 || isAscii(text)) return;
    if (hazards.has("categories") || hazards.has("wordBoundary")) checkCategoriesSettled(text);
    // Java 17 counts accented letters as part of a word, and Java 21 does not.
    if (hazards.has("wordBoundary") && /(?![\0-\x7f])[\p{L}\p{Nd}\p{Mn}]/u.test(text)) {
      this.#decline("on letters that are not ASCII");
    }
    if (hazards.has("halfPairs") && hasSurrogates(text)) this.#decline("on characters past U+FFFF");
  }

  #search(text: string, from: number): RegExpExecArray | null {
    this.#regex.lastIndex = from;
    if (this.#translation.paths(text.length - from) <= MAX_UNWATCHED_PATHS) return this.#regex.exec(text);
    // A query goes on after a row fails, so each later row would take as long again.
    const resting = performance.now() < this.#restsUntil;
    const found = resting ? undefined : withinTime(MAX_SEARCH_MILLISECONDS, () => this.#regex.exec(text));
    if (found !== undefined) return found;
    this.#restsUntil = performance.now() + REST_MILLISECONDS;
    return this.#decline("on text that makes it backtrack for so long");
  }

  /** Each match in turn, as Matcher.find gives them. */
  *matches(text: string): Generator<Match, undefined> {
    this.#check(text);
    for (let from = 0; from <= text.length; ) {
      const found = this.#search(text, from);
      if (!found) return;
      const end = found.index + found[0].length;
      const group = (index: number): string => {
        if (this.#translation.doubtfulGroups.has(index)) this.#decline(`for the text of group ${index}`);
        return index === 0 ? found[0] : (found.groups?.[`g${index}`] ?? "");
      };
      yield { start: found.index, end, group };
      from = end > found.index ? end : end + 1;
      // After an empty match Java moves on by one UTF-16 unit, even into the middle of a character.
      if (/[\udc00-\udfff]/.test(text[from] ?? "")) this.#decline("on characters past U+FFFF");
    }
  }

  find(text: string): Match | undefined {
    return this.matches(text).next().value;
  }

  /** As Spark splits: empty parts at the end stay, and a positive limit is the most parts there may be. */
  split(text: string, limit = -1): string[] {
    const most = limit > 0 ? limit : Infinity;
    if (this.#pattern === "" && text !== "") {
      const characters = [...text];
      return characters.length > most
        ? [...characters.slice(0, most - 1), characters.slice(most - 1).join("")]
        : characters;
    }
    const parts: string[] = [];
    let from = 0;
    for (const { start, end } of this.matches(text)) {
      if (parts.length + 1 >= most) break;
      if (end > 0) parts.push(text.slice(from, start));
      from = end;
    }
    return [...parts, text.slice(from)];
  }
}

const compiled = memoized((pattern) => new JavaRegex(pattern));

/** An invalid pattern is refused, unless the caller is one whose error Spark gives a condition. */
export function javaRegex(pattern: string, ifInvalid: "refuse" | "raise" = "refuse"): JavaRegex {
  try {
    return compiled(pattern);
  } catch (error) {
    if (!(error instanceof InvalidPattern)) throw error;
    if (ifInvalid === "refuse") refuse(`the invalid regular expression ${pattern}, in which ${error.message},`);
    return raise("INVALID_PARAMETER_VALUE.PATTERN", `In the regular expression ${pattern}, ${error.message}.`);
  }
}
