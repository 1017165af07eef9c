import type { Chip } from './chip.js';
import { nameOf, type Claim, type Endpoints } from './endpoints.js';
import { MS } from './registers.js';
import { NO_DATA, type Transfer } from './usb.js';

/** One transaction that a transfer asks for. It gets back the data that moved. */
export interface Token {
  readonly slot: number;
  readonly setup?: boolean;
  readonly data?: Uint8Array;
}

export type Script = Generator<Token, Transfer, Uint8Array>;

interface Job {
  readonly script: Script;
  readonly resolve: (result: Transfer) => void;
  token: Token;
  notBefore: number;
  /** When its current token first went out. */
  firstTried?: number;
  silences: number;
}

const BYTE_TIME = (8 * 1e9) / 12e6;
/** Token, handshake, CRCs and gaps of a full-speed bulk transaction (USB 2.0, table 5-9). */
const OVERHEAD_BYTES = 13;
/** The controller looks at a buffer once the token has passed. */
const TOKEN_BYTES = 5;
const FRAME_MARKER = 6 * BYTE_TIME;
/** The time that USB 2.0 (9.2.6.4) allows a status stage. */
const CONTROL_TIMEOUT = 50 * MS;

/** A full-speed host controller: frames, tokens, retries and data toggles. */
export class Bus {
  address = 0;
  /** The next data PID of each endpoint. */
  readonly toggles = new Uint8Array(32);
  /** When a packet last moved. */
  lastUsed = -Infinity;

  /** One queue for each endpoint; both directions of EP0 share the first. */
  #queues = new Map<number, Job[]>();
  #turn = 0;
  #onWire: (() => void) | undefined;
  #tokenDue = false;
  #nextFrame = Infinity;
  #next;
  #frame;

  constructor(
    readonly chip: Chip,
    readonly endpoints: Endpoints,
    /** From a call in the page to the first token, in ns. */
    readonly latency: number,
  ) {
    this.#next = chip.clock.createAlarm(() => this.#step());
    this.#frame = chip.clock.createAlarm(() => {
      endpoints.controller.startFrame();
      this.sendFrames(true);
      this.#wake(FRAME_MARKER);
    });
    endpoints.controller.onChange = () => this.#wake(BYTE_TIME);
  }

  get pending() {
    return this.#queues.size > 0;
  }

  sendFrames(on: boolean) {
    this.#nextFrame = on ? this.chip.clock.nanos + MS : Infinity;
    if (on) this.#frame.schedule(MS);
    else this.#frame.cancel();
  }

  submit(pipe: number, script: Script, signal?: AbortSignal) {
    return new Promise<Transfer>((resolve) => {
      if (signal?.aborted) return resolve({ status: 'cancelled', data: NO_DATA });
      const cancel = () => this.#end(job, { status: 'cancelled', data: NO_DATA });
      const job: Job = {
        script,
        token: script.next().value,
        notBefore: this.chip.clock.nanos + this.latency,
        silences: 0,
        resolve(result) {
          signal?.removeEventListener('abort', cancel);
          resolve(result);
        },
      };
      signal?.addEventListener('abort', cancel);
      this.#queues.set(pipe, [...(this.#queues.get(pipe) ?? []), job]);
      this.#wake(0);
    });
  }

  endAll(status: Transfer['status']) {
    for (const job of [...this.#queues.values()].flat()) this.#end(job, { status, data: NO_DATA });
  }

  #end(job: Job, result: Transfer) {
    for (const [pipe, queue] of this.#queues) {
      const rest = queue.filter((other) => other !== job);
      if (rest.length > 0) this.#queues.set(pipe, rest);
      else this.#queues.delete(pipe);
    }
    job.resolve(result);
    // The caller gets to react before any more time passes.
    this.chip.paused = true;
  }

  #wake(nanos: number) {
    if (!this.pending || this.#onWire || this.#tokenDue) return;
    this.#tokenDue = true;
    this.#next.schedule(nanos);
  }

  #step() {
    this.#tokenDue = false;
    if (this.#onWire) {
      this.#onWire();
      this.#onWire = undefined;
      return this.#wake(TOKEN_BYTES * BYTE_TIME);
    }
    if (this.#nextFrame === Infinity) return;
    const now = this.chip.clock.nanos;
    const queues = [...this.#queues.values()];
    let soonest = Infinity;
    for (let tried = 0; tried < queues.length; tried++) {
      const [job] = queues[++this.#turn % queues.length];
      const duration = ((job.token.data?.length ?? 64) + OVERHEAD_BYTES) * BYTE_TIME;
      if (job.notBefore > now + 1) soonest = Math.min(soonest, job.notBefore);
      else if (now + duration < this.#nextFrame && this.#send(job)) return;
    }
    if (soonest < Infinity) this.#next.schedule(soonest - now);
  }

  /** Returns whether the token took time on the wire. A NAKed IN is polled for free. */
  #send(job: Job) {
    const { slot, setup, data } = job.token;
    const { endpoints, chip } = this;
    job.firstTried ??= chip.clock.nanos;
    let answer: ReturnType<Endpoints['claim']> | 'setup' = 'silent';
    if (endpoints.answersTo(this.address)) answer = setup ? 'setup' : endpoints.claim(slot);
    if (answer === 'nak' && slot < 2 && chip.clock.nanos - job.firstTried > CONTROL_TIMEOUT) {
      chip.report('control-timeout', `${nameOf(slot)} was not ready within 50 ms.`);
      this.#end(job, { status: 'error', data: NO_DATA });
    }
    if (answer === 'nak' && !data) return false;

    const length = data?.length ?? (typeof answer === 'string' ? 0 : answer.data.length);
    this.#next.schedule((length + OVERHEAD_BYTES - TOKEN_BYTES) * BYTE_TIME);
    this.#onWire = () => {
      if (answer === 'stall') this.#end(job, { status: 'stall', data: NO_DATA });
      else if (answer === 'silent') this.#noAnswer(job);
      else if (answer === 'setup') this.#setUp(job);
      else if (answer !== 'nak') this.#move(job, answer);
    };
    return true;
  }

  #noAnswer(job: Job) {
    if (++job.silences < 3) return;
    const { report, revision } = this.chip;
    if (revision === 1 && !this.endpoints.controller.listening) {
      report('erratum-e5', 'The controller never saw the end of the bus reset.');
    } else if (!this.endpoints.answersTo(this.address)) {
      report('usb-address', `Nothing answered at address ${this.address}.`);
    }
    this.#end(job, { status: 'error', data: NO_DATA });
  }

  #setUp(job: Job) {
    this.endpoints.controller.receiveSetup(job.token.data);
    this.toggles.fill(1, 0, 2);
    this.#proceed(job, NO_DATA);
  }

  #move(job: Job, claim: Claim) {
    const { slot, data } = job.token;
    const { report } = this.chip;
    if (claim.pid !== this.toggles[slot]) {
      report('data-toggle', `${nameOf(slot)} is armed with DATA${claim.pid}: a packet is lost.`);
      // The receiver takes it for a repeat: it acknowledges the packet and drops it.
      if (!data) return claim.finish();
    } else {
      if (data && data.length > claim.data.length) {
        report('bad-buffer', `${nameOf(slot)} has no room for ${data.length} bytes.`);
      }
      claim.finish(data);
    }
    this.toggles[slot] ^= 1;
    this.#proceed(job, data ?? claim.data);
  }

  #proceed(job: Job, moved: Uint8Array) {
    this.lastUsed = this.chip.clock.nanos;
    const { done, value } = job.script.next(moved);
    if (done) this.#end(job, value);
    else Object.assign(job, { token: value, firstTried: undefined, silences: 0 });
  }
}
