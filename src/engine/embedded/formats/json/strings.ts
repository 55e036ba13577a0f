const unicodeEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).toUpperCase()}`;

/** When Jackson writes bytes rather than characters, it escapes those beyond U+FFFF. */
export function jsonString(text: string, asBytes = false): string {
  const quoted = JSON.stringify(text).replace(/\\(?:u(....)|.)/g, (all, hex?: string) =>
    hex ? `\\u${hex.toUpperCase()}` : all,
  );
  return asBytes ? quoted.replace(/[\ud800-\udfff]/g, unicodeEscape) : quoted;
}
