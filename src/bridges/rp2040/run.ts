// One program, in one round trip.
import { DEFAULT_SPI, type RunOptions, type RunResult } from '../../core/bridge.js';
import { dataLength, type Level, type Program } from '../../core/program.js';
import { aborted } from '../failures.js';
import { concat, field, type Bytes } from './bytes.js';
import type { Connection } from './connection.js';
import { encodeProgram, type Limits } from './encode.js';
import { linkError, runFailure } from './failures.js';
import { encodeFrame } from './frames.js';
import { FRAME, PICO, STATUS } from './protocol.js';

/** While it works, the firmware reports four times a second. */
const TIMEOUT_SECONDS = 5;

interface Outcome {
  readonly status: number;
  readonly stepsDone: number;
  readonly input: Uint8Array;
}

interface Request {
  readonly id: number;
  readonly frames: readonly Bytes[];
  readonly signal?: AbortSignal | undefined;
  readonly onDataSent?: (bytes: number) => void;
}

const replyLost = () => linkError(`Part of the ${PICO}'s reply was damaged or lost`);

/** Sends frames that the firmware answers with a result, and collects the input ahead of it. */
export function request(
  connection: Connection,
  { id, frames, signal, onDataSent }: Request,
): Promise<Outcome> {
  const inputs: Uint8Array[] = [];
  return connection.exchange({
    frames,
    signal,
    onFrame({ type, program, sequence, payload }) {
      if (program !== id) return undefined;
      if (type === FRAME.progress) onDataSent?.(field(payload, 0, 4));
      if (type !== FRAME.input && type !== FRAME.result) return undefined;
      const status = type === FRAME.result ? field(payload, 0, 1) : STATUS.ok;
      // A failure explains itself better than the gap that it may have left.
      if (status === STATUS.ok && sequence !== inputs.length % 0x10000) throw replyLost();
      if (type === FRAME.result) {
        return { status, stepsDone: field(payload, 1, 4), input: concat(inputs) };
      }
      inputs.push(payload);
      return undefined;
    },
    onSilence(seconds) {
      if (seconds >= TIMEOUT_SECONDS) throw linkError(`The ${PICO} stopped answering`);
    },
  });
}

function splitInput(program: Program, input: Uint8Array): RunResult {
  const reads: Uint8Array[] = [];
  const samples: Level[] = [];
  let at = 0;
  for (const step of program) {
    if (step.op === 'read') reads.push(input.slice(at, (at += step.length)));
    if (step.op === 'sample') samples.push(input[at++] ? 1 : 0);
  }
  if (at !== input.length) throw replyLost();
  return { reads, samples };
}

export async function runProgram(
  connection: Connection,
  id: number,
  limits: Limits,
  program: Program,
  { spi = DEFAULT_SPI, signal, onProgress }: RunOptions,
): Promise<RunResult> {
  if (signal?.aborted) throw aborted(signal);
  const { frames, stepIndices } = encodeProgram(id, program, spi, limits);
  const total = dataLength(program);
  let reported = 0;
  const onDataSent = (bytes: number) => {
    if (bytes <= reported || bytes > total) return;
    reported = bytes;
    onProgress?.(bytes / total);
  };

  const stop = () => connection.post(encodeFrame(FRAME.abort, id));
  signal?.addEventListener('abort', stop);
  const { status, stepsDone, input } = await request(connection, { id, frames, signal, onDataSent })
    .catch((error: unknown) => {
      // The firmware may still be at work on a program that nobody waits for.
      stop();
      throw error;
    })
    .finally(() => signal?.removeEventListener('abort', stop));

  if (status === STATUS.aborted) throw aborted(signal);
  if (status !== STATUS.ok) {
    const index = stepIndices[stepsDone];
    throw runFailure(status, program[index ?? -1], index);
  }
  onDataSent(total);
  return splitInput(program, input);
}
