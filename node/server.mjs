// A static file server that only this machine can reach.
import { once } from 'node:events';
import { createServer } from 'node:http';
import sirv from 'sirv';

/**
 * @param {string} folder
 * @param {{ port?: number, path?: string }} options Port 0 is any free one. `path` starts and ends with a slash.
 * @returns {Promise<{ url: string, close: () => Promise<void> }>}
 */
export async function serveFolder(folder, { port = 0, path = '/' } = {}) {
  // `dev` looks at the disk for each request, so that a rebuilt site is served as it is.
  const files = sirv(folder, { dev: true, etag: true });
  const server = createServer((request, response) => {
    if (!request.url?.startsWith(path)) return void response.writeHead(404).end();
    request.url = request.url.slice(path.length - 1);
    files(request, response);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const address = /** @type {import('node:net').AddressInfo} */ (server.address());
  const close = async () => {
    const closed = once(server.close(), 'close');
    server.closeAllConnections();
    await closed;
  };
  return { url: `http://localhost:${address.port}${path}`, close };
}

/** A browser keeps the user's work by address, so the page is served on the same port each time. */
const USUAL_PORT = 7867;

/**
 * Serves the page to its user, and says where.
 * @param {string} folder
 * @param {number} [port] By default the usual one, or any other if that is taken.
 */
export async function servePage(folder, port) {
  const { url } = await serveFolder(folder, { port: port ?? USUAL_PORT }).catch((error) => {
    if (port !== undefined) throw error;
    console.log(`Port ${USUAL_PORT} is taken. Work that the browser kept at that address will not show at this one.`);
    return serveFolder(folder);
  });
  console.log(`Stopewise is at ${url} (Ctrl-C ends it)`);
}
