import { readdirSync, readFileSync } from 'node:fs';

const FOLDER = new URL('../../src/panels/', import.meta.url);

/** The text of src/panels/files.ts: each file of the catalogue, with the ids that it holds. */
export async function fileTable(): Promise<string> {
  const holdsPanels = (path) =>
    path.endsWith('.ts') &&
    /^export const PANELS/m.test(readFileSync(new URL(path, FOLDER), 'utf8'));
  const paths = readdirSync(FOLDER, { recursive: true }).filter(holdsPanels).sort();
  const rows = paths.map(async (path) => {
    const { PANELS } = await import(new URL(path, FOLDER).href);
    const ids = PANELS.flatMap(({ id, aliases }) => [id, ...aliases]).sort();
    return `{ load: () => import('./${path.replace(/ts$/, 'js')}'), ids: '${ids.join(' ')}' },`;
  });
  return `// Generated from the files that it names: npx vitest run test/panels/docs -u
import type { Panel } from '../core/panel.js';

interface PanelFile {
  readonly load: () => Promise<{ readonly PANELS: readonly Panel[] }>;
  /** Its ids and aliases, with spaces between them. */
  readonly ids: string;
}

export const FILES: readonly PanelFile[] = [${(await Promise.all(rows)).join('\n')}];
`;
}
