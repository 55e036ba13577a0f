const rotate = (word: number, by: number): number => (word << by) | (word >>> (32 - by));

function absorb(state: number, word: number): number {
  const scrambled = Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
  return (Math.imul(rotate(state ^ scrambled, 13), 5) + 0xe6546b64) | 0;
}

/** 32-bit MurmurHash3 as Spark has it, which unlike the standard takes each trailing byte as a signed word. */
export function murmur3(bytes: Buffer, seed: number): number {
  const aligned = bytes.length - (bytes.length % 4);
  let state = seed;
  for (let at = 0; at < aligned; at += 4) state = absorb(state, bytes.readInt32LE(at));
  for (let at = aligned; at < bytes.length; at++) state = absorb(state, bytes.readInt8(at));
  state ^= bytes.length;
  state = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
  return state ^ (state >>> 16);
}
