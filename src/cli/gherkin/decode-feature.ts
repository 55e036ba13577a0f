import { isUtf8 } from "node:buffer";
import { decodeText } from "../../table/fixture/decode.js";

/** A feature's text. UTF-8 that Gherkin can split into lines stays byte for byte, since `--update` writes it back. */
export function decodeFeature(bytes: Buffer, name: string): string {
  // UTF-16 with no mark passes for UTF-8, but starts with a zero byte or has one next.
  const text = isUtf8(bytes) && !bytes.subarray(0, 2).includes(0) ? bytes.toString() : undefined;
  return text === undefined || /\r(?![\r\n])/.test(text) ? decodeText(bytes, name) : text;
}
