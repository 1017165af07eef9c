import { createHash } from 'node:crypto';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, preview } from 'vite';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const BUILDS = join(ROOT, '.cache/sites');
const SOURCES = ['demo', 'src', 'firmware-bridge', 'vite.config.ts', 'package-lock.json'];
const CONFIG = { configFile: join(ROOT, 'vite.config.ts'), logLevel: 'warn' } as const;

/** Sends `/index.html` on to `/`, as many static hosts do. */
const redirectIndex = (path: string) => ({
  name: 'redirect-index',
  configurePreviewServer({ middlewares }) {
    middlewares.use((request, response, next) => {
      if (request.url === `${path}index.html`) response.writeHead(308, { location: path }).end();
      else next();
    });
  },
});

function stampOf(path: string): string {
  const stats = statSync(path);
  if (!stats.isDirectory()) return `${path} ${stats.size} ${stats.mtimeMs}`;
  return String(readdirSync(path).map((name) => stampOf(join(path, name))));
}

/** Builds the page as it ships, unless another test file has built the same sources. */
async function builtSite() {
  const stamp = String(SOURCES.map((path) => stampOf(join(ROOT, path))));
  const key = createHash('sha1').update(stamp).digest('hex');
  const site = join(BUILDS, key);
  if (existsSync(site)) return site;
  await mkdir(BUILDS, { recursive: true });
  for (const older of readdirSync(BUILDS).filter((name) => !name.startsWith(key))) {
    await rm(join(BUILDS, older), { recursive: true, force: true });
  }
  const outDir = await mkdtemp(site);
  // Vitest sets NODE_ENV to "test", under which Vite makes a development build.
  const { NODE_ENV = 'test' } = process.env;
  process.env.NODE_ENV = 'production';
  try {
    await build({ ...CONFIG, build: { outDir } });
  } finally {
    process.env.NODE_ENV = NODE_ENV;
  }
  // This fails if another worker finished first.
  await rename(outDir, site).catch(() => rm(outDir, { recursive: true }));
  return site;
}

/** Serves the built page on loopback, under a path. */
export async function serveSite({ path = '/some/sub/path/' } = {}) {
  const server = await preview({
    ...CONFIG,
    build: { outDir: await builtSite() },
    base: path,
    appType: 'mpa',
    preview: { port: 0 },
    plugins: [redirectIndex(path)],
  });
  const origin = `http://127.0.0.1:${server.httpServer.address().port}`;
  return { origin, url: origin + path, close: () => server.close() };
}
