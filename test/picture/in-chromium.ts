// Serves the library, bundled by Vite as a user's app would bundle it, to a real Chromium.
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { build } from 'vite';
import { CHROMIUM_ARGS, chromiumPath } from '../../scripts/chromium.js';

async function bundle() {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    build: {
      write: false,
      rolldownOptions: {
        input: fileURLToPath(new URL('app.ts', import.meta.url)),
        output: { entryFileNames: 'app.js' },
      },
    },
  });
  return new Map(output.map((file) => [`/${file.fileName}`, file.code ?? file.source]));
}

function serve(files) {
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    const body = files.get(pathname);
    const type = { js: 'text/javascript', html: 'text/html', svg: 'image/svg+xml' }[
      pathname.split('.').pop()
    ];
    response.writeHead(body ? 200 : 404, {
      'content-type': type ?? 'text/plain',
      ...Object.fromEntries(searchParams),
    });
    response.end(body);
  });
  return new Promise((resolve) => server.listen(0, '127.0.0.1', () => resolve(server)));
}

/** Both origins serve `files`. A URL's query becomes the response's headers. */
export async function startChromium() {
  const files = await bundle();
  files.set('/page.html', '<!doctype html><script type="module" src="/app.js"></script>');
  const servers = [await serve(files), await serve(files)];
  const [origin, otherOrigin] = servers.map(
    (server) => `http://127.0.0.1:${server.address().port}`,
  );
  const browser = await chromium.launch({ executablePath: chromiumPath(), args: CHROMIUM_ARGS });
  return {
    files,
    otherOrigin,
    browser,
    async open(headers = {}) {
      const page = await browser.newPage();
      await page.goto(`${origin}/page.html?${new URLSearchParams(headers)}`);
      return page;
    },
    async close() {
      await browser.close();
      for (const server of servers) server.close();
    },
  };
}
