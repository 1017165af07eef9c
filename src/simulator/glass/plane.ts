import type { Noise } from '../noise.js';

/** One block of picture RAM, which knows which of its bytes the host has written. */
export class Plane {
  readonly rowBytes: number;
  readonly bytes: Uint8Array;
  readonly #written: Uint8Array;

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

  isWritten(row: number, firstPixel: number, lastPixel: number): boolean {
    const at = (pixel: number) => row * this.rowBytes + ((pixel * this.bitsPerPixel) >> 3);
    return !this.#written.subarray(at(firstPixel), at(lastPixel) + 1).includes(0);
  }

  copy(source: Plane): void {
    this.bytes.set(source.bytes);
    this.#written.set(source.#written);
  }

  forget(noise: Noise): void {
    this.bytes.set(noise(this.bytes.length));
    this.#written.fill(0);
  }
}
