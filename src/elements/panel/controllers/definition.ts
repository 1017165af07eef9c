import { EpaperError } from '../../../core/errors.js';
import type { Panel } from '../../../core/panel.js';
import { parsePanel } from '../../../definitions/parse.js';

const DOWNLOAD_TIMEOUT_MS = 30_000;
/** Well past the parser's own limit. It only keeps a mistaken video out of memory. */
const MOST_BYTES = 8_000_000;

function upToLimit(): TransformStream<Uint8Array, Uint8Array> {
  let bytes = 0;
  return new TransformStream({
    transform(chunk, stream) {
      stream.enqueue(chunk);
      if ((bytes += chunk.length) > MOST_BYTES) stream.terminate();
    },
  });
}

async function download(url: string | URL, stop: AbortSignal): Promise<Blob> {
  try {
    const signal = AbortSignal.any([stop, AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS)]);
    const response = await fetch(url, { signal });
    if (!response.ok) throw new Error(`status ${response.status}`);
    return await new Response(response.body?.pipeThrough(upToLimit())).blob();
  } catch (cause) {
    throw new EpaperError(
      'bad-definition',
      `The panel definition at ${String(url)} did not download (${(cause as Error).message}). ` +
        'Check the address; a file on another site needs CORS.',
      { cause },
    );
  }
}

/** Reads a custom panel from a URL, JSON text, a file or parsed JSON. */
export async function loadDefinition(
  definition: string | object,
  stop: AbortSignal,
): Promise<Panel> {
  const isUrl =
    typeof definition === 'string' ? !/^\s*\{/.test(definition) : definition instanceof URL;
  const source = isUrl ? await download(definition as string | URL, stop) : definition;
  if (!(source instanceof Blob)) return parsePanel(source);
  const bytes = await source
    .slice(0, MOST_BYTES)
    .arrayBuffer()
    .catch((cause: unknown) => {
      const message =
        'The panel definition could not be read. If the file has changed, choose it again.';
      throw new EpaperError('bad-definition', message, { cause });
    });
  return parsePanel(bytes);
}
