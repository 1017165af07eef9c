import { EpaperError } from './errors.js';

type Kind = 'boolean' | 'number' | 'string' | 'function' | 'object';

/** A value as a message quotes it. Unlike `String`, it cannot throw. */
export function quoted(value: unknown): string {
  if (typeof value === 'string') return `"${value.slice(0, 80)}"`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value ? 'an object' : String(value);
}

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function hasMethods(value: unknown, ...names: string[]): boolean {
  return isRecord(value) && names.every((name) => typeof value[name] === 'function');
}

/**
 * For callers without types: a copy of the fields in `kinds`, without those that are null. A copy,
 * so that what was checked is what is used.
 */
export function checkedFields<T extends object>(
  name: string,
  given: T,
  kinds: Partial<Record<keyof T, Kind>>,
): T {
  const refuse = (what: string, value: unknown, kind: Kind) => {
    const wanted = kind === 'object' ? 'an object' : `a ${kind}`;
    return new EpaperError('bad-argument', `${what} cannot be ${quoted(value)}. Give ${wanted}.`);
  };
  if (!isRecord(given)) throw refuse(name, given, 'object');
  const copy: Record<string, unknown> = {};
  for (const [field, kind] of Object.entries(kinds) as [string, Kind][]) {
    const value = given[field];
    if (value === undefined || value === null) continue;
    const fits = kind === 'object' ? isRecord(value) : typeof value === kind;
    if (!fits) throw refuse(`${name}.${field}`, value, kind);
    copy[field] = value;
  }
  return copy as T;
}
