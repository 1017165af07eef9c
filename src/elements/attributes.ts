import { EpaperError } from '../core/errors.js';
import type { Margin } from '../index.js';
import type { Point } from './events.js';

/** Reads a number from text and leaves other words alone, for the library to judge. */
export function numberOrWord(value: unknown): unknown {
  if (typeof value !== 'string') return value ?? undefined;
  if (value.trim() === '') return undefined;
  return Number.isNaN(Number(value)) ? value.trim() : Number(value);
}

function numbers(text: string): number[] {
  return text
    .trim()
    .split(/[\s,]+/)
    .map(Number);
}

/** Reads `"0.5 0.2"` or `"0.5, 0.2"`. */
export function point(text: string | null): Point | undefined {
  if (!text?.trim()) return undefined;
  const [x = NaN, y = NaN] = numbers(text);
  return { x, y };
}

/** Reads one to four numbers as CSS does, such as `"8"` or `"8 16"`. The library judges the rest. */
export function margin(value: unknown): Margin | undefined {
  if (typeof value !== 'string') return value ?? undefined;
  if (!value.trim()) return undefined;
  const [top, right = top, bottom = top, left = right, ...more] = numbers(value);
  return [top, right, bottom, left, ...more] as Margin;
}

/** Keeps bad JSON as text, for `checkedObject` to report. Lit's own converter would drop it. */
export function json(text: string | null): unknown {
  try {
    return text?.trim() ? JSON.parse(text) : undefined;
  } catch {
    return text;
  }
}

export function checkedObject<T extends object>(name: string, value: T | undefined): T | undefined {
  const parsed: unknown = typeof value === 'string' ? json(value) : value;
  if (parsed === undefined || typeof parsed === 'object')
    return (parsed ?? undefined) as T | undefined;
  throw new EpaperError(
    'bad-argument',
    `"${name}" is not a JSON object. Write it with braces and double-quoted names.`,
  );
}

function isPlainData(value: unknown): value is Record<string, unknown> {
  if (!(value instanceof Object)) return false;
  return value.constructor === Object || Array.isArray(value) || ArrayBuffer.isView(value);
}

/** Compares by content: frameworks pass a fresh object on every render, which is no change. */
export function differs(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return false;
  if (a instanceof URL && b instanceof URL) return a.href !== b.href;
  if (!isPlainData(a) || !isPlainData(b)) return true;
  return [...Object.keys(a), ...Object.keys(b)].some((name) => differs(a[name], b[name]));
}
