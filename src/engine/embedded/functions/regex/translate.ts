import { type ClassOptions, character, characterClass, namedSet, rangeText } from "./character-class.js";
import { InvalidPattern, Reader } from "./reader.js";

/** What makes Java and JavaScript differ on some texts, which must then be refused. */
export type Hazard = "categories" | "wordBoundary" | "unicodeCase" | "halfPairs" | "recursion";

export interface Translation {
  /** For the `u` flag. Java's group 1 is named g1, and so on. */
  readonly source: string;
  readonly groupCount: number;
  readonly groupNames: ReadonlyMap<string, number>;
  /** Groups that Java may leave holding other text than JavaScript does. */
  readonly doubtfulGroups: ReadonlySet<number>;
  readonly hazards: ReadonlySet<Hazard>;
  /** The most paths that backtracking could try, on a text of this length. */
  paths(length: number): number;
}

interface Piece {
  readonly source: string;
  readonly shape: "character" | "group" | "assertion" | "other";
  readonly mayBeEmpty: boolean;
}

const MAX_DEPTH = 100;
const LINE_END = "\\n\\r\\x85\\u2028\\u2029";
const NOT_INSIDE_CRLF = "(?!(?<=\\r)\\n)";
const FINAL_END = `(?=(?:\\r\\n|[${LINE_END}])?$)${NOT_INSIDE_CRLF}`;
const ANY_END = `(?=[${LINE_END}]|$)${NOT_INSIDE_CRLF}`;
// Not a negative look-behind, which V8 finds true in the middle of a surrogate pair.
const ANY_START = `(?<=^|[${LINE_END}])(?!$)${NOT_INSIDE_CRLF}`;
const ANCHORS: Readonly<Record<string, string>> = { A: "^", z: "$", Z: FINAL_END, b: "\\b", B: "\\B" };

const assertion = (source: string): Piece => ({ source, shape: "assertion", mayBeEmpty: true });
const oneCharacter = (source: string): Piece => ({ source, shape: "character", mayBeEmpty: false });

class Translator {
  groupCount = 0;
  readonly groupNames = new Map<string, number>();
  readonly doubtfulGroups = new Set<number>();
  readonly hazards = new Set<Hazard>();
  /** Repeats whose count can vary with the text. */
  loops = 0;
  /** The product of all other choices, which is infinite once a group repeats. */
  choices = 1;
  readonly #reader: Reader;
  readonly #emptyGroups = new Set<number>();
  #flags = "";
  #depth = 0;
  #atomicCount = 0;
  #lookingBehind = false;
  /** Groups sure to have matched by here. A reference to any other fails in Java, and matches in JavaScript. */
  #matched: readonly number[] = [];

  constructor(pattern: string) {
    this.#reader = new Reader(pattern);
  }

  whole(): string {
    const { source } = this.#alternatives();
    if (!this.#reader.done) throw new InvalidPattern("a closing bracket has no opening one");
    return source;
  }

  #alternatives(): Piece {
    const matchedBefore = this.#matched;
    const options: Piece[][] = [];
    do {
      this.#matched = matchedBefore;
      const pieces: Piece[] = [];
      while (!this.#reader.sees(/^([|)]|$)/)) if (!this.#takeFlags()) pieces.push(this.#quantified());
      options.push(pieces);
    } while (this.#reader.take(/^\|/));
    this.choices *= options.length;
    if (options.length > 1) this.#matched = matchedBefore;
    return {
      source: options.map((pieces) => pieces.map(({ source }) => source).join("")).join("|"),
      shape: "other",
      mayBeEmpty: options.some((pieces) => pieces.every(({ mayBeEmpty }) => mayBeEmpty)),
    };
  }

  #setFlags([, on = "", off = ""]: RegExpExecArray): void {
    this.#flags = [...this.#flags, ...on].filter((flag) => !off.includes(flag)).join("");
    if (on.includes("u")) this.hazards.add("unicodeCase");
  }

  #takeFlags(): boolean {
    const flags = this.#reader.take(/^\(\?([imsu]*)(?:-([imsu]*))?\)/);
    if (flags) this.#setFlags(flags);
    return flags !== undefined;
  }

  #quantified(): Piece {
    const [matchedBefore, groupsBefore] = [this.#matched, this.groupCount];
    const captures = this.#reader.sees(/^\((?!\?)|^\(\?<[a-zA-Z]/);
    const piece = this.#atom();
    const quantifier = this.#reader.take(/^([?*+]|\{(\d{1,5})(,\d{0,5})?\})([?+]?)/);
    if (!quantifier) return piece;
    const [, times = "", from, upTo = `,${from}`, manner] = quantifier;
    const least = from === undefined ? Number(times === "+") : Number(from);
    const most = from === undefined ? (times === "?" ? 1 : Infinity) : upTo === "," ? Infinity : Number(upTo.slice(1));
    if (most < least) throw new InvalidPattern("a count of repeats runs backwards");
    const isSimple = piece.shape === "character";
    if (piece.shape === "assertion" || (manner === "+" && !isSimple)) this.#reader.decline("this kind of repeat");
    if (this.#lookingBehind && (most === Infinity || !isSimple)) this.#reader.decline("a repeat in a look-behind");
    if (piece.shape === "group" && most > 1) this.choices = Infinity;
    if (most === Infinity) this.loops++;
    else this.choices *= most - least + 1;
    if (least === 0) this.#matched = matchedBefore;
    const result = (source: string): Piece => ({ source, shape: "other", mayBeEmpty: piece.mayBeEmpty || least === 0 });
    if (manner === "+") return result(this.#atomic(piece.source + times));
    // JavaScript rejects a round that matches nothing, and Java keeps it.
    if (times === "?" && piece.mayBeEmpty) return result(manner ? `(?:|${piece.source})` : `(?:${piece.source}|)`);
    if (piece.mayBeEmpty) this.#reader.decline("a repeat of what may match nothing");
    if (times !== "?" && piece.shape === "group") {
      // JavaScript clears inner groups at each round, and Java does not even on backtracking.
      this.#doubtGroupsAfter(groupsBefore + Number(captures));
      if (most > 100) this.hazards.add("recursion");
    }
    return result(piece.source + times + manner);
  }

  #doubtGroupsAfter(count: number): void {
    for (let group = count + 1; group <= this.groupCount; group++) this.doubtfulGroups.add(group);
  }

  /** JavaScript never backtracks into a look-ahead, which makes one an atomic group. */
  #atomic(source: string): string {
    if (this.#lookingBehind) this.#reader.decline("an atomic group in a look-behind");
    const name = `a${++this.#atomicCount}`;
    return `(?:(?=(?<${name}>${source}))\\k<${name}>)`;
  }

  #atom(): Piece {
    const reader = this.#reader;
    const has = (flag: string): boolean => this.#flags.includes(flag);
    const options: ClassOptions = { ignoreCase: has("i"), usesCategories: () => this.hazards.add("categories") };
    if (reader.take(/^\(/)) return this.#group();
    if (reader.take(/^\[/)) return oneCharacter(characterClass(reader, options));
    if (reader.take(/^\./)) return oneCharacter(has("s") ? "[^]" : `[^${LINE_END}]`);
    if (reader.take(/^\^/)) return assertion(has("m") ? ANY_START : "^");
    if (reader.take(/^\$/)) return assertion(has("m") ? ANY_END : FINAL_END);
    if (reader.sees(/^[?*+]/)) throw new InvalidPattern("a repeat has nothing before it");
    if (reader.sees(/^\{/)) reader.decline();
    const anchor = reader.take(/^\\([AzZbB])/)?.[1] ?? "";
    if (anchor === "b" || anchor === "B") this.hazards.add("wordBoundary");
    if (anchor === "B") this.hazards.add("halfPairs");
    if (anchor) return assertion(ANCHORS[anchor] ?? "");
    const reference = reader.take(/^\\(?:([1-9])(?!\d)|k<([a-zA-Z\d]+)>)/);
    if (reference) return this.#reference(this.groupNames.get(reference[2] ?? "") ?? Number(reference[1]));
    const set = namedSet(reader, options);
    if (set !== undefined) return oneCharacter(`[${set}]`);
    const code = character(reader);
    return oneCharacter(`[${rangeText(code, code, has("i"))}]`);
  }

  #reference(group: number): Piece {
    const isSafe = this.#matched.includes(group) && !this.doubtfulGroups.has(group);
    if (!isSafe || this.#lookingBehind || this.#flags.includes("i")) this.#reader.decline("this back reference");
    return { source: `\\k<g${group}>`, shape: "other", mayBeEmpty: this.#emptyGroups.has(group) };
  }

  #group(): Piece {
    const reader = this.#reader;
    const [flags, lookingBehind, groupsBefore] = [this.#flags, this.#lookingBehind, this.groupCount];
    const special = reader.take(/^\?(<?[=!]|>)/)?.[1];
    const plain = special ? undefined : reader.take(/^\?([imsu]*)(?:-([imsu]*))?:/);
    if (plain) this.#setFlags(plain);
    const number = special || plain ? undefined : this.#openCapture();
    if (++this.#depth > MAX_DEPTH) reader.decline(`nesting more than ${MAX_DEPTH} deep`);
    if (special?.startsWith("<")) this.#lookingBehind = true;
    const { source, mayBeEmpty } = this.#alternatives();
    if (!reader.take(/^\)/)) throw new InvalidPattern("a group is not closed");
    [this.#flags, this.#lookingBehind] = [flags, lookingBehind];
    this.#depth--;
    if (special) {
      // Java keeps what such a group captured on a path that later failed.
      this.#doubtGroupsAfter(groupsBefore);
      if (special === ">") return { source: this.#atomic(source), shape: "group", mayBeEmpty };
      if (special !== "=") this.hazards.add("halfPairs");
      return assertion(`(?${special}${source})`);
    }
    if (number === undefined) return { source: `(?:${source})`, shape: "group", mayBeEmpty };
    this.#matched = [...this.#matched, number];
    if (mayBeEmpty) this.#emptyGroups.add(number);
    return { source: `(?<g${number}>${source})`, shape: "group", mayBeEmpty };
  }

  #openCapture(): number {
    const name = this.#reader.take(/^\?<([a-zA-Z][a-zA-Z\d]*)>/)?.[1];
    if (name === undefined && this.#reader.sees(/^\?/)) this.#reader.decline();
    if (name !== undefined && this.groupNames.has(name)) throw new InvalidPattern(`two groups are named ${name}`);
    if (name !== undefined) this.groupNames.set(name, this.groupCount + 1);
    return ++this.groupCount;
  }
}

/** Translates Java's regular expression piece by piece, and refuses a piece that has no exact counterpart. */
export function translate(pattern: string): Translation {
  const translator = new Translator(pattern);
  const source = translator.whole();
  const { groupCount, groupNames, doubtfulGroups, hazards, loops, choices } = translator;
  const paths = (length: number): number => choices * (length + 1) ** (loops + 1);
  return { source, groupCount, groupNames, doubtfulGroups, hazards, paths };
}
