import type { Rotation } from '../../index.js';
import type { DoneDetail } from '../events.js';
import { cancelled, unlessCancelled } from './failures.js';
import type { Jobs } from './jobs.js';
import type { Previewer } from './previewer.js';

export interface SendOptions {
  /** Refreshes although the panel has not rested, is too cold or hot, or nothing has changed. */
  readonly force?: boolean | undefined;
  /** Stops the call up to the moment when the glass starts to change. */
  readonly signal?: AbortSignal | undefined;
}

/** By shape, since `instanceof` fails on a signal from another frame. */
export function areSendOptions(options: unknown): boolean {
  if (typeof options !== 'object' || !options) return false;
  const { signal } = options as SendOptions;
  return !signal || 'aborted' in Object(signal);
}

/** Sends the latest preview. Calls made during a refresh merge into one. */
export class Sender {
  /** The rotation of the picture on the glass. What other jobs draw is not turned. */
  rotation: Rotation = 0;

  readonly #previewer: Previewer;
  readonly #jobs: Jobs;
  #next: Promise<DoneDetail> | undefined;
  #requests: { force: boolean; signal: AbortSignal }[] = [];

  constructor(previewer: Previewer, jobs: Jobs) {
    this.#previewer = previewer;
    this.#jobs = jobs;
  }

  send({ force = false, signal }: SendOptions): Promise<DoneDetail> {
    this.#requests.push({ force, signal: this.#jobs.signal(signal) });
    return (this.#next ??= this.#jobs.inTurn(() => this.#sendNow()));
  }

  async #sendNow(): Promise<DoneDetail> {
    const requests = this.#requests.filter(({ signal }) => !signal.aborted);
    this.#requests = [];
    this.#next = undefined;
    const last = requests.at(-1);
    if (!last) throw cancelled();
    const force = requests.some((request) => request.force);
    const preview = this.#previewer.next();
    const { image, panel, mode, rotation } = await unlessCancelled(preview, last.signal);
    return this.#jobs.perform(panel, last.signal, async (display, options) => {
      const result = await display.show(image, { ...options, mode, force });
      this.rotation = rotation;
      return { ...result, simulated: display.bridge.info.kind === 'simulator' };
    });
  }
}
