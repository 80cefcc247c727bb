// node scripts/screenshot.mjs: retakes docs/screenshot.png, and the installed app's icon, from the built site.
import { join } from 'node:path';
import { serveFolder } from '../node/server.mjs';
import { buildSite } from './lib/build.mjs';
import { launch } from './lib/chromium.mjs';
import { ROOT, main } from './lib/shell.mjs';

await main(async () => {
  await buildSite();
  const [browser, site] = await Promise.all([launch(), serveFolder(join(ROOT, 'dist'), { path: '/' })]);
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, deviceScaleFactor: 1.5 });
    await page.goto(`${site.url}?example=narrow-vein&run=1`);
    await page.locator('body[data-state=solved]').waitFor({ timeout: 120_000 });
    await page.getByText(/block grade/i).waitFor();
    await page.screenshot({ path: join(ROOT, 'docs/screenshot.png') });

    const icon = await browser.newPage({ viewport: { width: 512, height: 512 } });
    await icon.goto(`${site.url}icon.svg`);
    await icon.screenshot({ path: join(ROOT, 'www/public/icon-512.png'), omitBackground: true });
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
});
