export type Bytes = Uint8Array<ArrayBuffer>;

export const u16 = (value: number): number[] => [value & 0xff, (value >>> 8) & 0xff];
export const u32 = (value: number): number[] => [...u16(value), ...u16(value >>> 16)];

export function sizeOf(parts: readonly ArrayLike<number>[]): number {
  return parts.reduce((size, part) => size + part.length, 0);
}

export function concat(parts: readonly ArrayLike<number>[]): Bytes {
  const bytes = new Uint8Array(sizeOf(parts));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

/** A little-endian field of `size` bytes. Bytes past the end count as zero. */
export function field(bytes: Uint8Array, offset: number, size: 1 | 2 | 4): number {
  return bytes.subarray(offset, offset + size).reduceRight((value, byte) => value * 256 + byte, 0);
}
