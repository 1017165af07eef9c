import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, preview } from 'vite';

const configFile = fileURLToPath(new URL('../../vite.config.ts', import.meta.url));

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

/** Builds the page as it ships, and serves it on loopback under a path. */
export async function serveSite({ path = '/some/sub/path/' } = {}) {
  const outDir = await mkdtemp(join(tmpdir(), 'epaper-site-'));
  const config = { configFile, logLevel: 'warn', build: { outDir } } as const;
  // Vitest sets NODE_ENV to "test", under which Vite makes a development build.
  const { NODE_ENV = 'test' } = process.env;
  process.env.NODE_ENV = 'production';
  try {
    await build(config);
  } finally {
    process.env.NODE_ENV = NODE_ENV;
  }
  const server = await preview({
    ...config,
    base: path,
    appType: 'mpa',
    preview: { port: 0 },
    plugins: [redirectIndex(path)],
  });
  const origin = `http://127.0.0.1:${server.httpServer.address().port}`;
  return {
    origin,
    url: origin + path,
    async close() {
      await server.close();
      await rm(outDir, { recursive: true, force: true });
    },
  };
}
