import { EpaperError, parsePanel, type Panel } from '../../index.js';

const DOWNLOAD_TIMEOUT_MS = 30_000;
/** Well past the parser's own limit. It only keeps a mistaken video out of memory. */
const MOST_BYTES = 8_000_000;

async function download(url: string | URL): Promise<Blob> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS) });
    if (!response.ok) throw new Error(`status ${response.status}`);
    return await response.blob();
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
export async function loadDefinition(definition: string | object): Promise<Panel> {
  const isUrl =
    typeof definition === 'string' ? !/^\s*\{/.test(definition) : definition instanceof URL;
  const source = isUrl ? await download(definition as string | URL) : definition;
  if (!(source instanceof Blob)) return parsePanel(source);
  return parsePanel(new Uint8Array(await source.slice(0, MOST_BYTES).arrayBuffer()));
}
