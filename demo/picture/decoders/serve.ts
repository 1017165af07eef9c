import type { Pixels } from 'epaper-panel';

export interface Decoded {
  readonly pixels: Pixels;
  readonly warning?: string | undefined;
}

/** `missing` says that the decoder's own files did not load. */
export type Reply = Decoded | { readonly problem: string } | { readonly missing: true };

/** A fault of the file, with a message for the user. */
export class FileProblem extends Error {}

/** Makes this worker answer a file with its pixels. */
export function serve<Library>(
  format: string,
  load: () => Promise<Library> | Library,
  decode: (library: Library, bytes: Uint8Array) => Promise<Decoded> | Decoded,
): void {
  const reply = (message: Reply, transfer: Transferable[] = []) =>
    postMessage(message, { transfer });
  onmessage = async ({ data: file }: MessageEvent<Blob>) => {
    let library: Library | undefined;
    try {
      library = await load();
      const decoded = await decode(library, new Uint8Array(await file.arrayBuffer()));
      reply(decoded, [decoded.pixels.data.buffer]);
    } catch (error) {
      const damaged = `The ${format} file is damaged, or too large to decode here. Save it as PNG or JPEG and use that.`;
      const problem = error instanceof FileProblem ? error.message : damaged;
      reply(library ? { problem } : { missing: true });
    }
  };
}
