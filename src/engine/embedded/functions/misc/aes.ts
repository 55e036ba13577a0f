import { type CipherGCM, createCipheriv, createDecipheriv, type DecipherGCM, randomBytes } from "node:crypto";
import { BINARY, STRING } from "../../../../types/data-types.js";
import { constantValue } from "../../expressions/evaluate.js";
import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { constant, strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { take, withDefaults } from "../arguments.js";
import type { Call, ScalarFunction } from "../definition.js";
import { showing } from "../strings/signatures.js";

const MODES: Readonly<Record<string, { readonly padding: string; readonly ivLength: number }>> = {
  ECB: { padding: "PKCS", ivLength: 0 },
  CBC: { padding: "PKCS", ivLength: 16 },
  GCM: { padding: "NONE", ivLength: 12 },
};
const TAG_LENGTH = 16;
const DEFAULTS = ["GCM", "DEFAULT", "", ""];
const KEY = "'0123456789abcdef'";

function cipherOf(key: Uint8Array, mode: string, padding: string, aad: Uint8Array) {
  const name = mode.toUpperCase();
  const known = MODES[name];
  const isValid =
    known && ["DEFAULT", known.padding].includes(padding.toUpperCase()) && [16, 24, 32].includes(key.length);
  if (!isValid || (aad.length > 0 && name !== "GCM")) return undefined;
  return {
    algorithm: `aes-${key.length * 8}-${name.toLowerCase()}`,
    ivLength: known.ivLength,
    isTagged: name === "GCM",
  };
}

function encrypt(
  input: Uint8Array,
  key: Uint8Array,
  mode: string,
  padding: string,
  given: Uint8Array,
  aad: Uint8Array,
) {
  const { algorithm, ivLength, isTagged } =
    cipherOf(key, mode, padding, aad) ?? refuse("AES with an invalid key, mode, padding or AAD");
  const iv = given.length > 0 ? given : randomBytes(ivLength);
  if (iv.length !== ivLength) refuse("AES with an IV of the wrong length");
  const cipher = createCipheriv(algorithm, key, iv) as CipherGCM;
  if (isTagged) cipher.setAAD(aad);
  const parts = [iv, cipher.update(input), cipher.final()];
  return new Uint8Array(Buffer.concat(isTagged ? [...parts, cipher.getAuthTag()] : parts));
}

/** Null where the input was not encrypted so. */
function decrypt(input: Uint8Array, key: Uint8Array, mode: string, padding: string, aad: Uint8Array) {
  const found = cipherOf(key, mode, padding, aad);
  // Spark lets ECB ignore an AAD when it decrypts.
  if (!found) return aad.length > 0 && /^ecb$/i.test(mode) ? refuse("an AAD for ECB") : null;
  const { algorithm, ivLength, isTagged } = found;
  if (input.length < ivLength + TAG_LENGTH) refuse("decrypting less than one block");
  const end = input.length - (isTagged ? TAG_LENGTH : 0);
  const cipher = createDecipheriv(algorithm, key, input.subarray(0, ivLength)) as DecipherGCM;
  if (isTagged) cipher.setAAD(aad).setAuthTag(input.subarray(end));
  try {
    return new Uint8Array(Buffer.concat([cipher.update(input.subarray(ivLength, end)), cipher.final()]));
  } catch {
    return null;
  }
}

const filled = (call: Call, count: number): Call =>
  withDefaults(call, 2, ...DEFAULTS.slice(0, count - 2).map((text) => constant(STRING, text)));

function encrypted(call: Call): Expr {
  const args = take(filled(call, 6), p.binary, p.binary, p.string, p.string, p.binary, p.binary);
  const [, , mode, , iv] = args;
  const isSteady = String(constantValue(mode)).toUpperCase() === "ECB" || (constantValue(iv) as Uint8Array)?.length > 0;
  // Spark takes the call for deterministic, so it may give two rows, or two calls, one random IV.
  return strict(BINARY, args, encrypt, { random: !isSteady });
}

const decrypting = (name: string, otherwise: () => null): ScalarFunction => ({
  kind: "scalar",
  names: [name],
  neverConstant: true,
  examples: [
    `${name}(aes_encrypt('née', ${KEY}, 'ECB'), ${KEY}, 'ECB')`,
    `${name}(aes_encrypt('née', ${KEY}, 'GCM', 'NONE', 'twelve bytes', 'x'), ${KEY}, 'gcm', 'DEFAULT', 'x')`,
  ],
  resolve: (call) =>
    strict(
      BINARY,
      take(filled(call, 5), p.binary, p.binary, p.string, p.string, p.binary),
      (...values) => decrypt(...values) ?? otherwise(),
      { evaluates: "none" },
    ),
  display: showing(2, ...DEFAULTS.slice(0, 3)),
});

export const AES: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["aes_encrypt"],
    neverConstant: true,
    examples: [`aes_encrypt('née', ${KEY}, 'ECB')`, `aes_encrypt('née', ${KEY}, 'CBC', 'PKCS', ${KEY})`],
    resolve: encrypted,
    display: showing(2, ...DEFAULTS),
  },
  decrypting("aes_decrypt", () => refuse("decrypting with the wrong key or mode")),
  decrypting("try_aes_decrypt", () => null),
];
