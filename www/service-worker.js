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

/**
 * A browser refuses to open a page from a response that was redirected, so the copy is one that was not.
 * @param {string} file
 */
async function fetchCopy(file) {
  const response = await fetch(file, { cache: 'no-cache' });
  if (!response.ok) throw new Error(`${file} could not be fetched: ${response.status}`);
  return response.redirected ? new Response(await response.blob(), response) : response;
}

async function keepCopy() {
  const cache = await caches.open(cacheName);
  await Promise.all(SITE.files.map(async (file) => cache.put(file, await fetchCopy(file))));
}

async function dropOldCopies() {
  const old = (await caches.keys()).filter((other) => other.startsWith(prefix) && other !== cacheName);
  await Promise.all(old.map((other) => caches.delete(other)));
  await worker.clients.claim();
}

/** @param {Request} request */
async function answer(request) {
  const url = request.url.replace(/[?#].*/, '').replace(/\/index\.html$/, '/');
  /** @param {string} address */
  const kept = (address) => caches.match(address, { cacheName, ignoreVary: true });
  // Some hosts take `.html` off an address, and the user then reloads or bookmarks that one.
  return (await kept(url)) ?? (await kept(`${url}.html`)) ?? fetch(request);
}

worker.addEventListener('install', (event) => event.waitUntil(keepCopy()));
worker.addEventListener('activate', (event) => event.waitUntil(dropOldCopies()));
worker.addEventListener('fetch', (event) => {
  if (event.request.method === 'GET') event.respondWith(answer(event.request));
});
