import { EpaperError } from '../core/errors.js';
import { History } from './dither/history.js';
import { Pipeline } from './pipeline.js';
import type { Reply, Request } from './worker-link.js';

const pipeline = new Pipeline(new History());
let running: AbortController | undefined;

const reply = (message: Reply, transfer: Transferable[] = []) => postMessage(message, { transfer });

onmessage = async ({ data: { id, job } }: MessageEvent<Request>) => {
  running?.abort();
  if (!job) return;
  running = new AbortController();
  try {
    const prepared = await pipeline.prepare(job, running.signal);
    reply({ id, prepared }, [prepared.image.inks.buffer, prepared.original.data.buffer]);
  } catch (error) {
    const isOurs = error instanceof EpaperError;
    reply({ id, ...(isOurs && { failure: { code: error.code, message: error.message } }) });
  }
};

reply({ id: 0 });
