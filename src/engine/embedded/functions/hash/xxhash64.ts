const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;

const low64 = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (word: bigint, by: bigint): bigint => low64(word << by) | (low64(word) >> (64n - by));
const round = (lane: bigint, word: bigint): bigint => low64(rotate(lane + word * PRIME_2, 31n) * PRIME_1);
const fold = (state: bigint, by: bigint): bigint => low64(state) ^ (low64(state) >> by);

function stripes(bytes: Buffer, end: number, seed: bigint): bigint {
  const lanes = [seed + PRIME_1 + PRIME_2, seed + PRIME_2, seed, seed - PRIME_1].map((start, index) => {
    let lane = start;
    for (let at = index * 8; at < end; at += 32) lane = round(lane, bytes.readBigUInt64LE(at));
    return lane;
  });
  const sum = [1n, 7n, 12n, 18n].reduce((total, by, index) => total + rotate(lanes[index] ?? 0n, by), 0n);
  return lanes.reduce((state, lane) => low64((state ^ round(0n, lane)) * PRIME_1 + PRIME_4), sum);
}

/** The standard XXH64, as a signed number. */
export function xxhash64(bytes: Buffer, seed: bigint): bigint {
  const { length } = bytes;
  let at = length - (length % 32);
  let state = (at > 0 ? stripes(bytes, at, seed) : seed + PRIME_5) + BigInt(length);
  for (; at + 8 <= length; at += 8)
    state = rotate(state ^ round(0n, bytes.readBigUInt64LE(at)), 27n) * PRIME_1 + PRIME_4;
  for (; at + 4 <= length; at += 4)
    state = rotate(state ^ (BigInt(bytes.readUInt32LE(at)) * PRIME_1), 23n) * PRIME_2 + PRIME_3;
  for (; at < length; at++) state = rotate(state ^ (BigInt(bytes.readUInt8(at)) * PRIME_5), 11n) * PRIME_1;
  return BigInt.asIntN(64, fold(fold(fold(state, 33n) * PRIME_2, 29n) * PRIME_3, 32n));
}
