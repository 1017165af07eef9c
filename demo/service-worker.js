/* global BUILD -- the version and the lists of files, which the build puts above this line */

// Copies of the page under other paths share the origin's caches.
const PREFIX = `epaper-panel ${self.registration.scope} `;
const CACHE = PREFIX + BUILD.version;

async function keepFiles() {
  const cache = await caches.open(CACHE);
  await cache.addAll(BUILD.files.map((file) => new Request(file, { cache: 'no-cache' })));
  // Their names hold a hash, so a copy from an older build is still right.
  for (const file of BUILD.onDemand) {
    const stored = await caches.match(file, { ignoreVary: true });
    if (stored) await cache.put(file, stored);
  }
}

async function fetchAndKeep(request) {
  const response = await fetch(request);
  if (response.ok && BUILD.onDemand.some((file) => request.url.endsWith(file))) {
    const cache = await caches.open(CACHE);
    // With no room to store it, it still serves this once.
    await cache.put(request, response.clone()).catch(() => undefined);
  }
  return response;
}

async function dropOlderBuilds() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(request) {
  const options = { cacheName: CACHE, ignoreSearch: true, ignoreVary: true };
  const stored = await caches.match(request, options);
  if (!stored) return fetchAndKeep(request);
  // Some hosts redirect /index.html to /, and a navigation refuses a response that says so.
  return stored.redirected ? new Response(stored.body, stored) : stored;
}

// A new build waits until the old one's tabs have closed, since they may still load its chunks.
self.addEventListener('install', (event) => event.waitUntil(keepFiles()));
self.addEventListener('activate', (event) => event.waitUntil(dropOlderBuilds()));
self.addEventListener('fetch', (event) => {
  if (event.request.url.startsWith(self.registration.scope)) {
    event.respondWith(answer(event.request));
  }
});
