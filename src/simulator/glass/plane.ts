export type Noise = (length: number) => Uint8Array;

/** Repeatable random bytes, from a 32-bit xorshift. */
export function seededNoise(seed: number): Noise {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return (length) => {
    const words = new Int32Array(Math.ceil(length / 4));
    let word = state;
    for (let i = 0; i < words.length; i++) {
      word ^= word << 13;
      word ^= word >>> 17;
      words[i] = word ^= word << 5;
    }
    state = word;
    return new Uint8Array(words.buffer, 0, length);
  };
}

/** One block of picture RAM, which knows which of its bytes the host has written. */
export class Plane {
  readonly rowBytes: number;
  bytes: Uint8Array;
  #written: Uint8Array;

  constructor(
    width: number,
    readonly height: number,
    readonly bitsPerPixel: number,
  ) {
    this.rowBytes = Math.ceil((width * bitsPerPixel) / 8);
    this.bytes = new Uint8Array(this.rowBytes * height);
    this.#written = new Uint8Array(this.bytes.length);
  }

  /** Returns false if any of the run lies outside RAM. */
  write(column: number, row: number, run: Uint8Array): boolean {
    if (row >= this.height || column >= this.rowBytes) return false;
    const fits = Math.min(run.length, this.rowBytes - column);
    const at = row * this.rowBytes + column;
    this.bytes.set(run.subarray(0, fits), at);
    this.#written.fill(1, at, at + fits);
    return fits === run.length;
  }

  /** Returns false outside RAM. */
  writeByte(column: number, row: number, byte: number): boolean {
    if (row >= this.height || column >= this.rowBytes) return false;
    this.bytes[row * this.rowBytes + column] = byte;
    this.#written[row * this.rowBytes + column] = 1;
    return true;
  }

  pixel(x: number, row: number): number {
    const bit = x * this.bitsPerPixel;
    const byte = this.bytes[row * this.rowBytes + (bit >> 3)] ?? 0;
    return ((byte << (bit & 7)) & 0xff) >> (8 - this.bitsPerPixel);
  }

  isWritten(row: number, firstPixel: number, lastPixel: number): boolean {
    const at = (pixel: number) => row * this.rowBytes + ((pixel * this.bitsPerPixel) >> 3);
    return !this.#written.subarray(at(firstPixel), at(lastPixel) + 1).includes(0);
  }

  copy(source: Plane): void {
    this.bytes.set(source.bytes);
    this.#written.set(source.#written);
  }

  swap(other: Plane): void {
    [this.bytes, other.bytes] = [other.bytes, this.bytes];
    [this.#written, other.#written] = [other.#written, this.#written];
  }

  forget(noise: Noise): void {
    this.bytes.set(noise(this.bytes.length));
    this.#written.fill(0);
  }
}
