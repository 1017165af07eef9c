import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/**
 * A static site on loopback. `folders` maps URL prefixes to folders, and `files` maps paths to
 * their content. `scripts` gathers the gzipped size of every script that is asked for.
 */
export async function serve({ folders = {}, files = {}, headers = {} }) {
  const scripts = new Map();
  const notFound = [];

  function read(path) {
    if (path in files) return files[path];
    const prefix = Object.keys(folders).find((start) => path.startsWith(start));
    const file = prefix && join(folders[prefix], path.slice(prefix.length));
    return file && existsSync(file) && statSync(file).isFile() ? readFileSync(file) : undefined;
  }

  const server = createServer((request, response) => {
    const path = new URL(request.url, 'http://127.0.0.1').pathname.replace(/\/$/, '/index.html');
    const body = read(path);
    if (body && path.endsWith('.js')) scripts.set(path, gzipSync(body).length);
    const status = body ? 200 : path === '/favicon.ico' ? 204 : 404;
    if (status === 404) notFound.push(path);
    const type = TYPES[extname(path)] ?? 'application/octet-stream';
    response.writeHead(status, { 'content-type': type, ...headers }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${server.address().port}`,
    scripts,
    notFound,
    scriptBytes: () => [...scripts.values()].reduce((sum, bytes) => sum + bytes, 0),
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
