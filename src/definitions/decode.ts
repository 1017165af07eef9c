import { mistake } from './mistake.js';

/** Some thirty times the longest listed panel. */
const MAX_LENGTH = 256 * 1024;

function assertSmall(length: number): void {
  if (length <= MAX_LENGTH) return;
  throw mistake(
    '',
    `It is larger than ${MAX_LENGTH / 1024} kB. Check that this is the right file.`,
  );
}

/** JSON starts with an ASCII character, so a zero byte marks UTF-16 even without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

function lineAt(text: string, index: number): number {
  return text.slice(0, index).split(/\r\n?|\n/).length;
}

function decodeText(bytes: Uint8Array): string {
  assertSmall(bytes.length);
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const line = lineAt(text, text.indexOf('\ufffd'));
    throw mistake('', `Line ${line} is neither UTF-8 nor UTF-16. Save the file as UTF-8.`);
  }
}

function parseJson(text: string): unknown {
  assertSmall(text.length);
  if (text.includes('\0')) {
    throw mistake(
      '',
      'It is not text, or is UTF-16 that was read as UTF-8. Pass the bytes of the file.',
    );
  }
  try {
    return JSON.parse(text.replace(/^\ufeff+/, '').trimEnd());
  } catch (error) {
    const reason = error instanceof Error ? error.message : '';
    const position = /position (\d+)/.exec(reason)?.[1];
    const line = position === undefined ? '' : ` at line ${lineAt(text, Number(position))}`;
    throw mistake(
      '',
      `It is not valid JSON${line} (${reason}). JSON allows no comments, curly quotes or trailing commas.`,
    );
  }
}

/** The value that a definition's text, bytes or object stands for. */
export function decode(input: unknown): unknown {
  if (typeof input === 'string') return parseJson(input);
  if (input instanceof ArrayBuffer) return decode(new Uint8Array(input));
  if (ArrayBuffer.isView(input)) {
    return parseJson(decodeText(new Uint8Array(input.buffer, input.byteOffset, input.byteLength)));
  }
  if (input instanceof Blob)
    throw mistake('', 'Pass the bytes of the file: await file.arrayBuffer().');
  return input;
}
