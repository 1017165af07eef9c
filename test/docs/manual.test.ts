import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, it, vi } from 'vitest';
import { familyOf } from '../../src/controllers/index.js';
import { PAGES, read, samplesIn } from './manual.js';

const runnable = PAGES.flatMap((page) =>
  samplesIn(page, 'ts run').map((code, at) => [page, at, code]),
);

it.each(runnable)('%s: sample %d prints what its comments say', async (page, at, code) => {
  const file = resolve('.cache/samples', `${page.replaceAll('/', '-')}-${at}.ts`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, code.replace(/'epaper-panel(.*?)'/g, "'../../src$1/index.js'"));
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  await import(file);
  const printed = log.mock.calls.map((values) => values.join(' '));
  log.mockRestore();
  const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, text]) => text);
  expect(promised).not.toEqual([]);
  expect(printed).toEqual(promised);
});

it.each(PAGES)('%s links only to pages and headings that exist', (page) => {
  const anchor = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, path, hash]) => {
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(target)) return true;
      return (
        hash &&
        ![...read(target).matchAll(/^#+ (.*)/gm)].some(([, heading]) => anchor(heading) === hash)
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

it('the README lists every page of the manual', () => {
  const unlisted = PAGES.filter(
    (page) => page.startsWith('docs/') && !read('README.md').includes(`(${page})`),
  );
  expect(unlisted).toEqual([]);
});

it('docs/reference/errors.md explains exactly the error codes', () => {
  const codes = [...read('src/core/errors.ts').matchAll(/^ {2}\| '([a-z-]+)'/gm)].map(
    ([, code]) => code,
  );
  const explained = [...read('docs/reference/errors.md').matchAll(/^\| `([a-z-]+)`/gm)].map(
    ([, code]) => code,
  );
  expect(codes).toContain('too-soon');
  expect(explained).toEqual(codes);
});

// The opcodes in each datasheet's command table.
it.each([
  [
    'SSD1680',
    'ssd16xx',
    '01 03 04 08 09 0a 0c 10 11 12 14 15 18 1a 1b 1c 20 21 22 24 26 27 28 29 2a 2b 2c 2d 2e 2f 30 31 32 34 35 36 37 38 39 3c 3f 41 44 45 46 47 4e 4f 7f',
  ],
  [
    'UC8151',
    'uc81xx',
    '00 01 02 03 04 05 06 07 10 11 12 13 20 21 22 23 24 30 40 41 42 43 50 51 60 61 71 80 81 82 90 91 92 a0 a1 a2 e3',
  ],
  [
    'UC8159',
    'uc8159',
    '00 01 02 03 04 06 07 10 11 12 13 20 21 22 23 24 25 26 27 28 29 30 40 41 42 43 50 51 60 61 65 70 71 80 81 82',
  ],
  [
    'JD79667',
    'jd796xx',
    '00 01 02 03 04 06 07 10 11 12 17 30 40 41 42 43 50 51 61 65 70 80 81 82 83 90 91 92 9e 9f e3 e4',
  ],
])(
  'docs/reference/controllers.md has every command of the %s, under its name in the code',
  (chip, controller, opcodes) => {
    const section = read('docs/reference/controllers.md')
      .split(/^## /m)
      .find((text) => text.startsWith(chip));
    const rows = [...section.matchAll(/^\| `(\w\w)` +\| `(\w+)`/gm)];
    expect(rows.map(([, code]) => code)).toEqual(expect.arrayContaining(opcodes.split(' ')));
    for (const [, code, name] of rows)
      expect(familyOf({ controller }).commands[name]).toBe(parseInt(code, 16));
  },
);
