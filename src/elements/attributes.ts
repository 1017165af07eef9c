import { EpaperError } from '../index.js';
import type { Point } from './events.js';

/** Reads a number from text and leaves other words alone, for the library to judge. */
export function numberOrWord(value: unknown): unknown {
  if (typeof value !== 'string') return value ?? undefined;
  if (value.trim() === '') return undefined;
  return Number.isNaN(Number(value)) ? value.trim() : Number(value);
}

/** Reads `"0.5 0.2"` or `"0.5, 0.2"`. */
export function point(text: string | null): Point | undefined {
  if (!text?.trim()) return undefined;
  const [x = NaN, y = NaN] = text
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  return { x, y };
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

/** Frameworks pass a fresh object on every render, which is no reason to start again. */
export function differs(a: unknown, b: unknown): boolean {
  if (!(a instanceof Object && b instanceof Object)) return a !== b;
  const names = [...Object.keys(a), ...Object.keys(b)];
  return names.some((name) => !Object.is(Reflect.get(a, name), Reflect.get(b, name)));
}

export function differsAsJson(a: unknown, b: unknown): boolean {
  return a instanceof Blob || b instanceof Blob ? a !== b : JSON.stringify(a) !== JSON.stringify(b);
}
