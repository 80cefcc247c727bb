// Keeps a copy of the site, so that it opens with no network.
// A new version waits until every tab of the old one has closed, so a page never mixes the files of two.

/**
 * The build fills this in.
 * @type {{ version: string, files: string[] }}
 */
const SITE = { version: '', files: [] };

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const prefix = `stopewise ${worker.registration.scope} `;
const cacheName = prefix + SITE.version;

async function keepCopy() {
  const cache = await caches.open(cacheName);
  await cache.addAll(SITE.files.map((file) => new Request(file, { cache: 'no-cache' })));
}

async function dropOldCopies() {
  const old = (await caches.keys()).filter((other) => other.startsWith(prefix) && other !== cacheName);
  await Promise.all(old.map((other) => caches.delete(other)));
  await worker.clients.claim();
}

/** @param {Request} request */
async function answer(request) {
  const url = request.url.replace(/\/index\.html(?=$|[?#])/, '/');
  return (await caches.match(url, { cacheName, ignoreSearch: true, ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener('install', (event) => event.waitUntil(keepCopy()));
worker.addEventListener('activate', (event) => event.waitUntil(dropOldCopies()));
worker.addEventListener('fetch', (event) => {
  if (event.request.method === 'GET') event.respondWith(answer(event.request));
});
