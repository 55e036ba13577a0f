// JSON on one line, which keeps big integers, bytes, NaN, the infinities and -0.

function tagged(this: Record<string, unknown>, key: string): unknown {
  // The holder has the value as it was before any toJSON, which a Buffer has.
  const value = this[key];
  if (typeof value === "bigint") return { $n: String(value) };
  if (value instanceof Uint8Array) return { $x: Buffer.from(value).toString("hex") };
  if (Object.is(value, -0)) return { $f: "-0" };
  return typeof value === "number" && !Number.isFinite(value) ? { $f: String(value) } : value;
}

function untagged(_: string, value: { $n?: string; $x?: string; $f?: string } | null): unknown {
  if (value?.$n !== undefined) return BigInt(value.$n);
  if (value?.$x !== undefined) return new Uint8Array(Buffer.from(value.$x, "hex"));
  return value?.$f === undefined ? value : Number(value.$f);
}

export const toJson = (value: unknown): string => JSON.stringify(value, tagged);
export const fromJson = (text: string): unknown => JSON.parse(text, untagged);
