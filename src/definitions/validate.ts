import { quoted } from '../core/arguments.js';
import { mistake } from './mistake.js';

type JsonType = 'object' | 'array' | 'string' | 'integer' | 'number' | 'boolean' | 'null';

/** The part of JSON Schema that the definition's schema uses. */
export interface Schema {
  readonly description?: string;
  readonly type: JsonType | readonly JsonType[];
  readonly enum?: readonly (string | number)[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly items?: Schema;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: false;
}

const TYPE_NAMES: Readonly<Record<JsonType, string>> = {
  object: 'an object in { }',
  array: 'a list in [ ]',
  string: 'text in quotes',
  integer: 'a whole number',
  number: 'a number',
  boolean: 'true or false',
  null: 'null',
};

const MAX_QUOTED = 40;

function typesOf(value: unknown): string[] {
  if (value === null) return ['null'];
  if (Array.isArray(value)) return ['array'];
  if (Number.isInteger(value)) return ['integer', 'number'];
  return Number.isNaN(value) ? [] : [typeof value];
}

function quote(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value.slice(0, MAX_QUOTED)) : quoted(value);
}

function assertWithin(path: string, value: number, min = 0, max = Infinity, unit = ''): void {
  if (value >= min && value <= max) return;
  const range = min === max ? `exactly ${min}` : `from ${min} to ${max}`;
  throw mistake(path, `Give ${range}${unit}, not ${value}.`);
}

function validateObject(value: object, schema: Schema, path: string): object {
  const { properties = {}, required = [] } = schema;
  const pathOf = (key: string) => (path ? `${path}.${key}` : key);
  const copy: Record<string, unknown> = {};
  for (const [key, field] of Object.entries(value)) {
    const known = Object.hasOwn(properties, key) ? properties[key] : undefined;
    if (!known) {
      const names = Object.keys(properties).join(', ');
      throw mistake(
        pathOf(key.slice(0, MAX_QUOTED)),
        `There is no such field. Use one of: ${names}.`,
      );
    }
    if (field !== undefined) copy[key] = validate(field, known, pathOf(key));
  }
  const missing = required.find((key) => !(key in copy));
  if (missing) throw mistake(pathOf(missing), 'This field is missing. Add it.');
  return copy;
}

/** Returns a copy of a value that fits the schema, so that later changes to it do no harm. */
export function validate(value: unknown, schema: Schema, path = ''): unknown {
  const types = [schema.type].flat();
  if (!types.some((type) => typesOf(value).includes(type))) {
    const names = types.map((type) => TYPE_NAMES[type]).join(' or ');
    throw mistake(path, `Give ${names}, not ${quote(value)}.`);
  }
  if (schema.enum) {
    if (schema.enum.some((allowed) => allowed === value)) return value;
    throw mistake(path, `Give one of ${schema.enum.join(', ')}, not ${quote(value)}.`);
  }
  if (typeof value === 'number') assertWithin(path, value, schema.minimum, schema.maximum);
  if (typeof value === 'string') {
    assertWithin(path, value.length, schema.minLength, schema.maxLength, ' characters');
  }
  if (Array.isArray(value)) {
    assertWithin(path, value.length, schema.minItems, schema.maxItems, ' items');
    const { items = schema } = schema;
    return Array.from(value, (item, index) => validate(item, items, `${path}[${index}]`));
  }
  return typeof value === 'object' && value !== null ? validateObject(value, schema, path) : value;
}
