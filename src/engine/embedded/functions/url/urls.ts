import { STRING } from "../../../../types/data-types.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { strict } from "../../expressions/operations.js";
import { string, uncast } from "../../expressions/parameters.js";
import { checkArity, coerce } from "../arguments.js";
import { type Call, type FunctionDefinition, simple } from "../definition.js";
import { javaRegex } from "../regex/java-regex.js";
import { fromUtf8 } from "../strings/characters.js";
import { showingVoidsAsNull } from "../strings/signatures.js";
import { parseUri } from "./uri.js";

/** As an HTML form does, with + for a space. */
const urlEncode = (text: string): string => new URLSearchParams({ "": text }).toString().slice(1);

function urlDecode(text: string): string | undefined {
  // Java reads the two characters as a number, which may have a sign or be in another script.
  if (/%(?:[+-]|.?[^\0-\x7f])/s.test(text)) refuse("url_decode on an unusual escape");
  if (/%(?![\da-f]{2})/i.test(text)) return undefined;
  const unescaped = (run: string): string =>
    fromUtf8(Buffer.from(run.replaceAll("%", ""), "hex")) ?? refuse("url_decode on bytes that are not UTF-8");
  return text.replaceAll("+", " ").replace(/(?:%[\da-f]{2})+/gi, unescaped);
}

function parseUrl(call: Call): Expr {
  checkArity(call, 2, 3);
  const args = call.args.map((arg) => coerce(call, arg, uncast(string)));
  const failsOnInvalid = call.name === "parse_url" && call.context.ansi;
  return strict(STRING, args, (...[url = "", part, key]) => {
    if (key !== undefined && part !== "QUERY") return null;
    const parts = parseUri(url);
    if (!parts) return failsOnInvalid ? raise("INVALID_URL", `${url} is not a valid URL.`, url) : null;
    const text = Object.entries(parts).find(([name]) => name === part)?.[1];
    if (text === undefined || key === undefined) return text ?? null;
    // Spark takes the key for a regular expression.
    if (/[(|]|\\Q/.test(key)) refuse("a query key with a group or an alternative");
    return javaRegex(`(&|^)${key}=([^&]*)`).find(text)?.group(2) ?? null;
  });
}

export const URLS: readonly FunctionDefinition[] = [
  simple({
    names: ["url_encode"],
    neverConstant: true,
    examples: ["url_encode('a b+c/~*-._!\\'()é😀')"],
    takes: [string],
    returns: STRING,
    run: urlEncode,
  }),
  simple({
    names: ["url_decode"],
    neverConstant: true,
    examples: ["url_decode('a+b%2Bc%c3%A9')", "url_decode('100%')"],
    takes: [string],
    returns: STRING,
    run: (text) => urlDecode(text) ?? raise("CANNOT_DECODE_URL", `${text} has a % without two hex digits.`, text),
  }),
  simple({
    names: ["try_url_decode"],
    neverConstant: true,
    examples: ["try_url_decode('a+b%2Bc')", "try_url_decode('%zz')"],
    takes: [string],
    returns: STRING,
    run: (text) => urlDecode(text) ?? null,
  }),
  ...["parse_url", "try_parse_url"].map(
    (name): FunctionDefinition => ({
      kind: "scalar",
      names: [name],
      neverConstant: true,
      examples: [
        ...["HOST", "FILE", "USERINFO"].map((part) => `${name}('https://ann@example.com:8/a%20b?x=1#top', '${part}')`),
        `${name}('/shop?item=7&size=', 'QUERY', 'item')`,
        `${name}('no spaces', 'PATH')`,
      ],
      resolve: parseUrl,
      ...(name === "parse_url" ? { display: showingVoidsAsNull } : {}),
    }),
  ),
];
