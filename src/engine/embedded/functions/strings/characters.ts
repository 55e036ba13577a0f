import { refuse } from "../../expressions/failures.js";

// Spark counts code points, and JavaScript counts UTF-16 units.

const SURROGATE = /[\ud800-\udfff]/;

/** Far above what a test needs, and far below what would exhaust either engine. */
const MAX_LENGTH = 20_000_000;

/**
 * Characters outside the scripts whose general category is the same in every Java that runs Spark and in every
 * Node, which follow different versions of Unicode.
 */
const UNSETTLED =
  /[^\ufe00-\ufe0f\0-\u0294\u0296-\u061c\u0620-\u086f\u0900-\u0b4d\u0b82-\u0bfa\u0e01-\u0ecd\u10a0-\u11ff\u1e00-\u208e\u20a0-\u20bf\u2100-\u2426\u2460-\u2b73\u3000-\u30ff\u3400-\u9ffc\uac00-\ud7a3\uff01-\uffee\ufffd\u{1f1e6}-\u{1f1ff}\u{1f300}-\u{1f6d7}\u{1f900}-\u{1f978}\ufeff]/u;

export const hasSurrogates = (text: string): boolean => SURROGATE.test(text);

export const isAscii = (text: string): boolean => !/[^\0-\x7f]/.test(text);

export function checkCategoriesSettled(text: string): void {
  if (UNSETTLED.test(text)) refuse("the Unicode category of a rare or recent character");
}

export const characterCount = (text: string): number => (hasSurrogates(text) ? [...text].length : text.length);

/** The characters from `start` up to `end`, neither of which may be negative. */
export const sliceCharacters = (text: string, start: number, end?: number): string =>
  hasSurrogates(text) ? [...text].slice(start, end).join("") : text.slice(start, end);

export function checkLength(length: number): void {
  if (length > MAX_LENGTH) refuse("a string this long");
}

export const wellFormed = (text: string): string =>
  text.isWellFormed() ? text : refuse("a string with half of a surrogate pair");

/** The text that the bytes spell, or undefined if they are not UTF-8. */
export function fromUtf8(bytes: Uint8Array): string | undefined {
  const text = Buffer.from(bytes).toString("utf8");
  return Buffer.from(text).equals(bytes) ? text : undefined;
}
