// What every browser test starts from. `npm test` has built the site by then.
import { join } from 'node:path';
import { serveFolder } from '../../node/server.mjs';
import { ROOT } from '../../scripts/lib/shell.mjs';

export { launch } from '../../scripts/lib/chromium.mjs';

/** Serves `dist` as a plain static host would, under a sub-path. Resolves with `{ url, close }`. */
export function serveSite(path = '/courses/stopewise/') {
  return serveFolder(join(ROOT, 'dist'), { path });
}
