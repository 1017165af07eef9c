const POLYNOMIAL = 0xedb88320;

/** The CRC-32 of zlib, which PNG and the bridge protocol both use. */
export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (POLYNOMIAL & -(crc & 1));
  }
  return ~crc >>> 0;
}

export function hexByte(byte: number): string {
  return byte.toString(16).padStart(2, '0');
}
