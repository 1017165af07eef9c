import { EpaperError, type ErrorCode } from '../core/errors.js';
import type { Prepared } from './options.js';
import type { Job } from './pipeline.js';

/** Any request cancels the job before it. */
export interface Request {
  readonly id: number;
  readonly job?: Job;
}

/** With neither result, the worker could not do the job. Reply 0 says that it has started. */
export interface Reply {
  readonly id: number;
  readonly prepared?: Prepared;
  readonly failure?: { readonly code: ErrorCode; readonly message: string };
}

/** How long the first picture waits for the worker's script. */
const START_MS = 3000;

// Vite and webpack look for exactly this form, and put the worker's real address in its place.
const startWorker = () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });

/** Other bundlers, such as esbuild, move this code and leave the worker's file behind. */
function isWorkerThere(): boolean {
  const isRewritten = !/["'`]\.\/worker\.js["'`]/.test(String(startWorker));
  return isRewritten || /\/worker-link\.[jt]s\b/.test(import.meta.url);
}

/** The page's end of the worker. */
export class WorkerLink {
  private worker: Worker | undefined;
  private readonly waiting = new Map<number, (reply?: Reply) => void>();
  private readonly started: Promise<unknown>;
  private ready = false;
  private lastId = 0;

  constructor() {
    this.started = new Promise((resolve) => {
      const timer = setTimeout(resolve, START_MS);
      this.waiting.set(0, (reply) => {
        clearTimeout(timer);
        resolve((this.ready = Boolean(reply)));
      });
    });
    try {
      if (!isWorkerThere()) throw new Error('The bundler left the worker out.');
      this.worker = startWorker();
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        this.waiting.get(data.id)?.(data);
        this.waiting.delete(data.id);
      };
      this.worker.onerror = (event) => {
        event.preventDefault();
        this.close();
      };
    } catch {
      this.close();
    }
  }

  /** Resolves to undefined when the job has to run on this thread instead. */
  async run(job: Job, signal: AbortSignal): Promise<Prepared | undefined> {
    await this.started;
    const { worker } = this;
    if (!worker || !this.ready || signal.aborted) return undefined;
    const id = ++this.lastId;
    const post = (request: Request) => worker.postMessage(request);
    const cancel = () => post({ id });
    signal.addEventListener('abort', cancel);
    const reply = await new Promise<Reply | undefined>((resolve) => {
      post({ id, job });
      this.waiting.set(id, resolve);
    }).catch(() => undefined);
    signal.removeEventListener('abort', cancel);
    if (reply?.failure) throw new EpaperError(reply.failure.code, reply.failure.message);
    return reply?.prepared;
  }

  close(): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const settle of this.waiting.values()) settle();
    this.waiting.clear();
  }
}
