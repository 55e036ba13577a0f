import { type DataType, typeText } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { refuse } from "../../expressions/failures.js";

function written(size: number, write: (bytes: Buffer) => unknown): Buffer[] {
  const bytes = Buffer.alloc(size);
  write(bytes);
  return [bytes];
}

const int32 = (value: number): Buffer[] => written(4, (bytes) => bytes.writeInt32LE(value));
const int64 = (value: bigint): Buffer[] => written(8, (bytes) => bytes.writeBigInt64LE(value));

/** Java's BigInteger.toByteArray: big-endian two's complement, in as few bytes as hold the sign. */
function signedBytes(value: bigint): Buffer {
  let size = 1;
  while (BigInt.asIntN(size * 8, value) !== value) size++;
  return Buffer.from(
    BigInt.asUintN(size * 8, value)
      .toString(16)
      .padStart(size * 2, "0"),
    "hex",
  );
}

/** The runs of bytes that Spark hashes for a value, each with the hash of the one before as its seed. */
export function hashedBytes(value: Value, type: DataType): Buffer[] {
  if (value === null) return [];
  const items = value as readonly Value[];
  switch (type.kind) {
    case "array":
      return items.flatMap((item) => hashedBytes(item, type.element));
    case "struct":
      return type.fields.flatMap((field, i) => hashedBytes(items[i] ?? null, field.type));
    case "string":
    case "binary":
      return [Buffer.from(value as string | Uint8Array)];
    // Java has one pattern of bits for every NaN, and Spark one for both zeros.
    case "float":
      return Number.isNaN(value) ? int32(0x7fc00000) : written(4, (bytes) => bytes.writeFloatLE((value as number) + 0));
    case "double":
      return Number.isNaN(value)
        ? int64(0x7ff8n << 48n)
        : written(8, (bytes) => bytes.writeDoubleLE((value as number) + 0));
    case "decimal":
      return type.precision <= 18 ? int64(value as bigint) : [signedBytes(value as bigint)];
    case "calendarInterval":
    case "other":
      return refuse(`the hash of a value of type ${typeText(type)}`);
    default:
      return typeof value === "bigint" ? int64(value) : int32(Number(value));
  }
}
