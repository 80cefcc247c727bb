// Keeps a copy of the site, so that it opens with no network. The build puts SITE, its version and files, above.
// A new version waits until every tab of the old one has closed, so a page never mixes the files of two.

/* global SITE */

const prefix = `stopewise ${self.registration.scope} `;
const name = prefix + SITE.version;

async function keepCopy() {
  const cache = await caches.open(name);
  await cache.addAll(SITE.files.map((file) => new Request(file, { cache: 'no-cache' })));
}

async function dropOldCopies() {
  const old = (await caches.keys()).filter((other) => other.startsWith(prefix) && other !== name);
  await Promise.all(old.map((other) => caches.delete(other)));
  await self.clients.claim();
}

async function answer(request) {
  const url = request.url.replace(/\/index\.html(?=$|[?#])/, '/');
  return (await caches.match(url, { cacheName: name, ignoreSearch: true, ignoreVary: true })) ?? fetch(request);
}

self.addEventListener('install', (event) => event.waitUntil(keepCopy()));
self.addEventListener('activate', (event) => event.waitUntil(dropOldCopies()));
self.addEventListener('fetch', (event) => {
  if (event.request.method === 'GET') event.respondWith(answer(event.request));
});
