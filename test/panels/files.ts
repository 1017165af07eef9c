import { readdirSync, readFileSync } from 'node:fs';

const FOLDER = new URL('../../src/panels/', import.meta.url);

const holdsPanels = (path) =>
  path.endsWith('.ts') && /^export const PANELS/m.test(readFileSync(new URL(path, FOLDER), 'utf8'));

/** Each id ends in `$`, so that one which begins another is no start of it. */
async function idsIn(path) {
  const { PANELS } = await import(new URL(path, FOLDER).href);
  return PANELS.flatMap(({ id, aliases }) => [id, ...aliases]).map((id) => `${id}$`);
}

function shortestStart(id, others) {
  let length = 1;
  while (others.some((other) => other.startsWith(id.slice(0, length))) && length < id.length)
    length++;
  return id.slice(0, length);
}

/** The text of src/panels/files.ts: each file of the catalogue, and how its ids start. */
export async function fileTable(): Promise<string> {
  const paths = readdirSync(FOLDER, { recursive: true }).filter(holdsPanels).sort();
  const ids = await Promise.all(paths.map(idsIn));
  const rows = paths.map((path, at) => {
    const others = ids.toSpliced(at, 1).flat();
    const starts = [...new Set(ids[at].map((id) => shortestStart(id, others)))].sort();
    return `{ load: () => import('./${path.replace(/ts$/, 'js')}'), ids: /^(${starts.join('|')})/ },`;
  });
  return `// Generated from the files that it names: npx vitest run test/panels/docs -u
import type { Panel } from '../core/panel.js';

interface PanelFile {
  readonly load: () => Promise<{ readonly PANELS: readonly Panel[] }>;
  /** Just enough of each id and alias to tell it from those of other files, since every page loads this. */
  readonly ids: RegExp;
}

export const FILES: readonly PanelFile[] = [${rows.join('\n')}];
`;
}
