// Finds and starts the Chromium that the tests and `solve:browser` drive.
import { existsSync } from 'node:fs';
import { SetupError, canInstallSystemPackages, installSystemPackages, onPath, runTool, say } from './shell.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const PLACES = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  `${process.env.PROGRAMFILES}\\Google\\Chrome\\Application\\chrome.exe`,
  `${process.env['PROGRAMFILES(X86)']}\\Microsoft\\Edge\\Application\\msedge.exe`,
];

/** The user's own browser, else Debian's for root, else the one that Playwright downloads to the user's cache. */
export async function findChromium() {
  const chosen = process.env.STOPEWISE_CHROMIUM;
  if (chosen && !existsSync(chosen)) throw new SetupError(`STOPEWISE_CHROMIUM names no file: ${chosen}`);
  const downloaded = (await import('playwright-core')).chromium.executablePath();
  const found = chosen || NAMES.map(onPath).find(Boolean) || [...PLACES, downloaded].find((place) => existsSync(place));
  if (found) return found;
  if (canInstallSystemPackages()) {
    installSystemPackages(['chromium'], 'Chromium was not found', 'Set STOPEWISE_CHROMIUM to the path of one');
    return onPath('chromium');
  }
  say("Chromium was not found, so downloading Playwright's. To use another, set STOPEWISE_CHROMIUM to its path");
  runTool('playwright-core/cli.js', ['install', '--no-shell', 'chromium']);
  return downloaded;
}

/** @param {import('playwright-core').LaunchOptions} [options] */
export async function launch({ args = [], ...options } = {}) {
  const { chromium } = await import('playwright-core');
  const quiet = ['--disable-quic', '--disable-background-networking', '--disable-component-update'];
  return chromium.launch({ executablePath: await findChromium(), args: [...quiet, ...args], ...options });
}
