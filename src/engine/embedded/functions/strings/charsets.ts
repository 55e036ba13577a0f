import { raise, refuse } from "../../expressions/failures.js";
import { fromUtf8 } from "./characters.js";

/** Each gives undefined for what the character set cannot hold. */
interface Charset {
  encode(text: string): Uint8Array | undefined;
  decode(bytes: Uint8Array): string | undefined;
}

const oneByte = (outside: RegExp): Charset => ({
  encode: (text) => (outside.test(text) ? undefined : Buffer.from(text, "latin1")),
  decode(bytes) {
    const text = Buffer.from(bytes).toString("latin1");
    return outside.test(text) ? undefined : text;
  },
});

function utf16(bigEndian: boolean): Charset {
  const inOrder = (bytes: Buffer): Buffer => (bigEndian ? bytes.swap16() : bytes);
  return {
    encode: (text) => inOrder(Buffer.from(text, "utf16le")),
    decode(bytes) {
      const text = bytes.length % 2 === 0 ? inOrder(Buffer.from(bytes)).toString("utf16le") : undefined;
      if (text?.includes("\ufffe")) refuse("a reversed byte order mark");
      return text?.isWellFormed() ? text : undefined;
    },
  };
}

const MARKED_UTF16: Charset = {
  encode: (text) => utf16(true).encode(text && `\ufeff${text}`),
  decode(bytes) {
    const mark = Buffer.from(bytes.subarray(0, 2)).toString("hex");
    return utf16(mark !== "fffe").decode(bytes.subarray(mark === "fffe" || mark === "feff" ? 2 : 0));
  },
};

const UTF32: Charset = {
  encode(text) {
    const digits = [...text].map((character) => (character.codePointAt(0) ?? 0).toString(16).padStart(8, "0"));
    return Buffer.from(digits.join(""), "hex");
  },
  decode(bytes) {
    if (bytes.length % 4 !== 0) return undefined;
    const buffer = Buffer.from(bytes);
    const codes = Array.from({ length: bytes.length / 4 }, (_, i) => buffer.readUInt32BE(i * 4));
    const isOdd = (code: number): boolean => code === 0xfeff || code === 0xfffe0000 || code >> 11 === 0xd800 >> 11;
    if (codes.some(isOdd)) refuse("UTF-32 with a byte order mark or a surrogate");
    return codes.some((code) => code > 0x10ffff) ? undefined : codes.map((code) => String.fromCodePoint(code)).join("");
  },
};

const CHARSETS = new Map<string, Charset>([
  ["utf-8", { encode: (text) => Buffer.from(text), decode: fromUtf8 }],
  ["us-ascii", oneByte(/[^\0-\x7f]/)],
  ["iso-8859-1", oneByte(/[^\0-\xff]/)],
  ["utf-16be", utf16(true)],
  ["utf-16le", utf16(false)],
  ["utf-16", MARKED_UTF16],
  ["utf-32", UTF32],
]);

const charsetNamed = (name: string): Charset =>
  CHARSETS.get(name.toLowerCase()) ??
  raise(
    "INVALID_PARAMETER_VALUE.CHARSET",
    `The character set is one of ${[...CHARSETS.keys()].join(", ")}, not ${name}.`,
  );

export const encode = (text: string, charset: string): Uint8Array =>
  charsetNamed(charset).encode(text) ??
  raise("MALFORMED_CHARACTER_CODING", `The text cannot be written in ${charset}.`);

export const decode = (bytes: Uint8Array, charset: string): string =>
  charsetNamed(charset).decode(bytes) ?? raise("MALFORMED_CHARACTER_CODING", `The bytes are not ${charset}.`);
