/**
 * A file's length and a 64-bit hash of its content, to notice edits; it is no defence against a
 * forger. Web Crypto is asynchronous and copies its input, which made it a quarter of a build of
 * many small files. Ledgers hold these values, so they must never change.
 */
export function checksumOf(bytes: Uint8Array): string {
  const { length } = bytes;
  let [low, high] = [0x243f6a88, 0x13198a2e];
  for (let at = 0; at < length; at += 4) {
    const word = at + 3 < length
      ? bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24
      : bytes[at] | (bytes[at + 1] ?? 0) << 8 | (bytes[at + 2] ?? 0) << 16;
    // Every step can be undone, so two states that differ stay apart on equal input.
    low = Math.imul(low ^ word, 0x9e3779b1);
    low = (low ^ low >>> 15) + high | 0;
    high = Math.imul(high ^ low, 0x85ebca77);
    high ^= high >>> 13;
  }
  return `${length}-${(high >>> 0).toString(16)}-${(low >>> 0).toString(16)}`;
}
