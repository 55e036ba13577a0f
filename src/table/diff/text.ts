import { eastAsianWidth } from "get-east-asian-width";

export const PAGE_WIDTH = 80;

const isPlain = (text: string): boolean => /^[ -~]*$/.test(text);

function characterWidth(character: string): number {
  // This selector turns the narrow symbol before it into a wide emoji.
  if (character === "\ufe0f") return 1;
  return /[\p{Mn}\p{Me}\p{Cf}]/u.test(character) ? 0 : eastAsianWidth(character.codePointAt(0) ?? 0);
}

/** The columns that text takes on a terminal. */
export const widthOf = (text: string): number =>
  isPlain(text) ? text.length : [...text].reduce((sum, character) => sum + characterWidth(character), 0);

export const pad = (text: string, width: number): string => text + " ".repeat(Math.max(0, width - widthOf(text)));

function headOf(text: string, width: number): string {
  let head = "";
  let used = 0;
  for (const character of text) {
    used += characterWidth(character);
    if (used > width) break;
    head += character;
  }
  return head;
}

export const clip = (text: string, width: number): string =>
  widthOf(text) <= width ? text : `${headOf(text, width - 1)}…`;

function commonStart(a: readonly string[], b: readonly string[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** Clips two texts so that the place where they first differ stays in view. */
export function clipPair(a: string, b: string, width: number): [string, string] {
  if (widthOf(a) <= width && widthOf(b) <= width) return [a, b];
  const shared = [...a].slice(0, commonStart([...a], [...b])).join("");
  if (widthOf(shared) <= width / 2) return [clip(a, width), clip(b, width)];
  const longestRest = Math.max(widthOf(a), widthOf(b)) - widthOf(shared);
  const lead = headOf([...shared].reverse().join(""), Math.max(width / 3, width - 1 - longestRest));
  const from = shared.length - lead.length;
  return [clip(`…${a.slice(from)}`, width), clip(`…${b.slice(from)}`, width)];
}

const codeOf = (character: string): string =>
  `<U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}>`;

/** Names the characters that print as nothing, as a space, or as an order to the terminal. Emoji keep their joiners. */
export const reveal = (text: string): string =>
  isPlain(text) ? text : text.replace(/(?! |(?<=\p{Emoji}|\ufe0f)\u200d)[\p{Cc}\p{Cf}\p{Cs}\p{Z}]/gu, codeOf);

/** Text reduced to how it looks: other alphabets' letters may pass for Latin ones, and dashes for each other. */
export const glyphs = (text: string): string =>
  text
    .normalize("NFKC")
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .replace(/[\p{Pd}−]/gu, "-")
    .replace(/[‘’ʼ]/g, "'")
    .replace(/[\p{sc=Cyrillic}\p{sc=Greek}]/gu, (letter) => LATIN_TWINS[TWINS.indexOf(letter)] ?? letter);

const TWINS = "АВЕКМНОРСТХаеорсухіΑΒΕΗΙΚΜΝΟΡΤΧο";
const LATIN_TWINS = "ABEKMHOPCTXaeopcyxiABEHIKMNOPTXo";

/** Like `reveal`, and if the two would still look the same, names the characters in which they differ. */
export function revealPair(a: string, b: string): [string, string] {
  if (glyphs(a) !== glyphs(b)) return [reveal(a), reveal(b)];
  const [left, right] = [[...a], [...b]];
  const start = commonStart(left, right);
  const end = commonStart(left.slice(start).reverse(), right.slice(start).reverse());
  const spell = (characters: readonly string[]): string =>
    characters
      .map((character, at) =>
        at >= start && at < characters.length - end && character > "~" ? codeOf(character) : character,
      )
      .join("");
  return [reveal(spell(left)), reveal(spell(right))];
}

/** Breaks prose at spaces to fit the page, but not inside a name in quotes. */
export function wrap(text: string, indent = ""): string {
  const lines: string[] = [];
  for (const word of reveal(text).match(/ *(?:"[^"]{0,60}"|[^ ])+/g) ?? []) {
    const longer = `${lines.at(-1)}${word}`;
    if (lines.length > 0 && widthOf(longer) <= PAGE_WIDTH) lines[lines.length - 1] = longer;
    else lines.push(indent + word.trimStart());
  }
  return lines.join("\n");
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
