// Frames on a byte stream: header, payload and CRC-32, COBS-encoded between zero bytes.
import { crc32 } from '../../core/bytes.js';
import { concat, field, u16, u32, type Bytes } from './bytes.js';

export interface Frame {
  readonly type: number;
  readonly program: number;
  readonly sequence: number;
  readonly payload: Uint8Array;
}

const HEADER_SIZE = 8;
const CRC_SIZE = 4;
const FULL_RUN = 0xff;
/** More than the longest frame that a 16-bit length allows. */
const LONGEST_ENCODED = 70_000;

function cobsEncode(plain: Uint8Array): Bytes {
  const encoded = new Uint8Array(plain.length + Math.floor(plain.length / (FULL_RUN - 1)) + 3);
  let codeAt = 1;
  let next = 2;
  for (const byte of plain) {
    if (byte !== 0) encoded[next++] = byte;
    if (byte === 0 || next - codeAt === FULL_RUN) {
      encoded[codeAt] = next - codeAt;
      codeAt = next++;
    }
  }
  encoded[codeAt] = next - codeAt;
  return encoded.subarray(0, next + 1);
}

function cobsDecode(encoded: readonly number[]): Uint8Array | undefined {
  const plain: number[] = [];
  let codeAt = 0;
  let code = FULL_RUN;
  for (const [at, byte] of encoded.entries()) {
    if (at < codeAt) {
      plain.push(byte);
    } else {
      if (code !== FULL_RUN) plain.push(0);
      code = byte;
      codeAt += code;
    }
  }
  return codeAt === encoded.length ? Uint8Array.from(plain) : undefined;
}

export function encodeFrame(
  type: number,
  program = 0,
  sequence = 0,
  payload: ArrayLike<number> = [],
): Bytes {
  const body = concat([[type, 0], u16(program), u16(sequence), u16(payload.length), payload]);
  return cobsEncode(concat([body, u32(crc32(body))]));
}

function decodeFrame(encoded: readonly number[]): Frame | undefined {
  const plain = cobsDecode(encoded);
  if (!plain) return undefined;
  const covered = HEADER_SIZE + field(plain, 6, 2);
  if (plain.length !== covered + CRC_SIZE) return undefined;
  if (crc32(plain.subarray(0, covered)) !== field(plain, covered, CRC_SIZE)) return undefined;
  return {
    type: field(plain, 0, 1),
    program: field(plain, 2, 2),
    sequence: field(plain, 4, 2),
    payload: plain.subarray(HEADER_SIZE, covered),
  };
}

/** Finds the whole frames in chunks cut anywhere, and skips all else. */
export class FrameParser {
  #encoded: number[] = [];

  push(chunk: Uint8Array): Frame[] {
    const frames: Frame[] = [];
    for (const byte of chunk) {
      if (byte === 0) {
        const frame = decodeFrame(this.#encoded);
        if (frame) frames.push(frame);
        this.#encoded = [];
      } else if (this.#encoded.length < LONGEST_ENCODED) {
        this.#encoded.push(byte);
      }
    }
    return frames;
  }
}
