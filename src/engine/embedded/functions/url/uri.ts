import { isIPv6 } from "node:net";
import { refuse } from "../../expressions/failures.js";

/** The parts of an address as written, under the names that parse_url gives them. */
export type UriParts = Partial<
  Record<"PROTOCOL" | "AUTHORITY" | "USERINFO" | "HOST" | "PATH" | "QUERY" | "FILE" | "REF", string | undefined>
>;

/** Java also allows any character past ASCII that is neither a space nor a control. */
const madeOf = (punctuation: string): RegExp =>
  new RegExp(`^(?:[\\w!~*'().${punctuation}-]|%[0-9a-fA-F]{2}|[^\\0-\\x9f\\p{Z}])*$`, "u");

const ANY_PART = madeOf(";/?:@&=+$,\\[\\]");
const PATH = madeOf(";/:@&=+$,");
const USER = madeOf(";:&=+$,");
const REGISTRY = madeOf(";:@&=+$,");
const LABEL = /^[a-z\d](?:[a-z\d-]*[a-z\d])?$/i;

function isHost(host: string): boolean {
  if (host.startsWith("[")) {
    return /^\[[\da-f:]+\]$/i.test(host) && isIPv6(host.slice(1, -1)) ? true : refuse(`the address ${host}`);
  }
  if (/\d{10}/.test(host) && /^[\d.]+$/.test(host)) refuse(`the address ${host}`);
  if (/^\d+(\.\d+){3}$/.test(host)) return host.split(".").every((part) => Number(part) <= 255);
  const labels = host.replace(/\.$/, "").split(".");
  return labels.every((label) => LABEL.test(label)) && (labels.length === 1 || /^[a-z]/i.test(labels.at(-1) ?? ""));
}

/** An authority that is no server's, such as a name with an underscore, is valid but has no host. */
function authorityParts(authority: string): UriParts | undefined {
  const [, user, host = "", port = ""] = /^(?:([^@]*)@)?(\[.*\]|[^:]*)(?::(\d*))?$/s.exec(authority) ?? [];
  if (USER.test(user ?? "") && Number(port) < 2 ** 31 && isHost(host)) {
    return { AUTHORITY: authority, USERINFO: user, HOST: host };
  }
  return REGISTRY.test(authority) ? { AUTHORITY: authority } : undefined;
}

/** Reads an address as java.net.URI does, after RFC 2396. It gives undefined for one that Java rejects. */
export function parseUri(text: string): UriParts | undefined {
  const [, PROTOCOL, rest = "", REF] = /^(?:([^:/?#]*):)?([^#]*)(?:#(.*))?$/s.exec(text) ?? [];
  if (!ANY_PART.test(REF ?? "")) return undefined;
  if (PROTOCOL !== undefined) {
    if (!/^[a-z][a-z\d+.-]*$/i.test(PROTOCOL) || rest === "") return undefined;
    // An opaque address, such as mailto:, has no path.
    if (!rest.startsWith("/")) return ANY_PART.test(rest) ? { PROTOCOL, REF } : undefined;
  }
  const [, authority, path = "", QUERY] = /^(?:\/\/([^/?]*))?([^?]*)(?:\?(.*))?$/s.exec(rest) ?? [];
  if (rest === "//" && REF === undefined) return undefined;
  const server = authority ? authorityParts(authority) : {};
  if (!server || !PATH.test(path) || !ANY_PART.test(QUERY ?? "")) return undefined;
  return { PROTOCOL, ...server, PATH: path, QUERY, FILE: QUERY === undefined ? path : `${path}?${QUERY}`, REF };
}
