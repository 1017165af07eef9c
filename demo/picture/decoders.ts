import pdfium from '@embedpdf/pdfium/pdfium.wasm?url';
import { EpaperError, type Decoder } from 'epaper-panel';
import heicWorker from './decoders/heic.worker.js?worker&url';
import pdfWorker from './decoders/pdf.worker.js?worker&url';
import type { Reply } from './decoders/serve.js';

/** By format: the worker that decodes it, and then the other files that the worker loads. */
const FILES = new Map<string | undefined, [string, ...string[]]>([
  ['HEIC', [heicWorker]],
  ['PDF', [pdfWorker, pdfium]],
]);

/** Opens HEIC and PDF files, each in a worker that ends with the job and so frees its memory. */
export const decodeFile: Decoder = async (file, { format, signal, onWarning }) => {
  const files = FILES.get(format);
  if (!files || signal.aborted) return undefined;
  const worker = new Worker(files[0], { type: 'module' });
  const reply = await new Promise<Reply>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<Reply>) => resolve(data);
    worker.onerror = () => resolve({ missing: true });
    signal.addEventListener('abort', () => resolve({ problem: 'The file is no longer wanted.' }));
    worker.postMessage(file);
  });
  worker.terminate();
  if ('missing' in reply) {
    const message = `The ${format} decoder could not be loaded. It is downloaded once, so go online and open the file again.`;
    throw new EpaperError('picture-unreachable', message);
  }
  keepForOffline(files);
  if ('problem' in reply) throw new EpaperError('bad-picture', reply.problem);
  if (reply.warning) onWarning(reply.warning);
  return reply.pixels;
};

/** The service worker stores what passes through it, but on a first visit it may not run yet. */
function keepForOffline(files: readonly string[]): void {
  if (!('serviceWorker' in navigator) || navigator.serviceWorker.controller) return;
  const fetchAgain = () => void Promise.allSettled(files.map((file) => fetch(file)));
  navigator.serviceWorker.addEventListener('controllerchange', fetchAgain, { once: true });
}
