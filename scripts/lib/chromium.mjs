// Finds and starts the Chromium that the tests and `solve:browser` drive.
import { existsSync } from 'node:fs';
import { SetupError, installSystemPackages, onPath } from './shell.mjs';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const PLACES = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  `${process.env.PROGRAMFILES}\\Google\\Chrome\\Application\\chrome.exe`,
  `${process.env['PROGRAMFILES(X86)']}\\Microsoft\\Edge\\Application\\msedge.exe`,
];

export function findChromium() {
  const chosen = process.env.STOPEWISE_CHROMIUM;
  if (chosen && !existsSync(chosen)) throw new SetupError(`STOPEWISE_CHROMIUM names no file: ${chosen}`);
  const found = chosen || NAMES.map(onPath).find(Boolean) || PLACES.find((place) => existsSync(place));
  if (found) return found;
  installSystemPackages(['chromium'], 'Chromium was not found', 'Set STOPEWISE_CHROMIUM to the path of one');
  return onPath('chromium');
}

/** @param {import('playwright-core').LaunchOptions} [options] */
export async function launch({ args = [], ...options } = {}) {
  const { chromium } = await import('playwright-core');
  const quiet = ['--disable-quic', '--disable-background-networking', '--disable-component-update'];
  return chromium.launch({ executablePath: findChromium(), args: [...quiet, ...args], ...options });
}
