import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  'firmware-bridge/README.md',
  'firmware-bridge/PROTOCOL.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md') && !/^reference.api./.test(name))
    .map((name) => `docs/${name}`),
];

export const read = (page) => readFileSync(page, 'utf8');

/** The fenced blocks of a page whose opening line matches `kind`, such as "ts run". */
export function samplesIn(page, kind) {
  const fence = new RegExp(`^\`\`\`${kind}\n(.*?)^\`\`\``, 'gms');
  return [...read(page).matchAll(fence)].map((match) => match.at(-1));
}
