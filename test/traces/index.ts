import { readFileSync } from 'node:fs';

export { tracePicture } from './pictures.js';
export { describePlane, readPlane, rebuildPlane } from './planes.js';
export { resetOf, startOf } from './resets.js';

function parseStep(text, planes) {
  const [, chips, rest] = /^(first|second):(.*)/.exec(text) ?? [];
  if (chips) return { ...parseStep(rest, planes), chips };
  const [name, value = ''] = text.split(' ');
  if (name === 'rst') return { rst: Number(value) };
  if (name === 'delay') return { delayMs: Number(value) };
  if (name === 'wait') return { waitIdle: true };
  if (name === 'waitBusy') return { waitBusy: true };
  if (value === 'read' || value === 'withheld') return { cmd: name, [value]: true };
  if (value.startsWith('#')) return { cmd: name, plane: planes[Number(value.slice(1))] };
  return { cmd: name, data: value };
}

function load(file) {
  const { traces } = JSON.parse(readFileSync(new URL(file, import.meta.url), 'utf8'));
  return Object.entries<Record<string, never>>(traces).map(([name, trace]) => {
    const [panel, variant] = name.split('.');
    const steps = String(trace.steps)
      .split(', ')
      .map((step) => parseStep(step, trace.planes));
    return { ...trace, name, panel, mode: variant.split('-')[0], steps };
  });
}

/** What vendors' drivers send. README.md describes the fields. */
export const traces = [
  'good-display',
  'waveshare',
  'gxepd2',
  'adafruit',
  'pimoroni',
  'two-selects',
].flatMap((source) => load(`${source}.json`));
