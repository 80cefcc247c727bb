// What every script needs: paths, child processes and system packages.
// Scripts speak on standard error only, because `solve:browser` keeps standard output for its JSON.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A failure whose message says all that there is to say. */
export class SetupError extends Error {}

/** @param {string} message */
export function say(message) {
  console.error(`stopewise: ${message}`);
}

/**
 * @param {string} command
 * @param {string[]} args
 * @param {{ env?: NodeJS.ProcessEnv, cwd?: string }} [options]
 */
export function run(command, args, { env, cwd = ROOT } = {}) {
  const { status, error } = spawnSync(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 2, 2],
    // On Windows npm is a batch file.
    shell: command === 'npm' && process.platform === 'win32',
  });
  if (error) throw new SetupError(`could not run ${command}: ${error.message}`);
  if (status !== 0) throw new SetupError(`failed: ${command} ${args.join(' ')}`);
}

/**
 * Runs a script that an npm dependency provides.
 * @param {string} script
 * @param {string[]} args
 */
export function runTool(script, args) {
  run(process.execPath, [join(ROOT, 'node_modules', script), ...args]);
}

/**
 * What a command prints, or undefined if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {{ env?: NodeJS.ProcessEnv, timeout?: number }} [options]
 */
export function output(command, args, { env, timeout } = {}) {
  const options = { cwd: ROOT, env: { ...process.env, ...env }, timeout, maxBuffer: Infinity };
  const { status, stdout } = spawnSync(command, args, { ...options, encoding: 'utf8', stdio: 'pipe' });
  return status === 0 ? stdout.trim() : undefined;
}

/** @param {string} name */
export function onPath(name) {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, file)).find((path) => existsSync(path));
}

export function canInstallSystemPackages() {
  return process.getuid?.() === 0 && onPath('apt-get') !== undefined;
}

/**
 * Installs Debian packages after saying so, as root only. Anyone else is told what to do.
 * @param {string[]} packages
 * @param {string} reason
 * @param {string} otherwise
 */
export function installSystemPackages(packages, reason, otherwise) {
  const install = ['install', '-y', '--no-install-recommends', ...packages];
  if (!canInstallSystemPackages()) {
    throw new SetupError(`${reason}. ${otherwise}, or on Debian run: sudo apt-get ${install.join(' ')}`);
  }
  say(`${reason}, so installing the system packages ${packages.join(', ')}`);
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update'], { env });
  run('apt-get', install, { env });
}

/**
 * Runs a script's body, and ends with a plain message if a step of it fails.
 * @param {() => unknown} body
 */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
    if (!(error instanceof SetupError) && !String(code).startsWith('ERR_PARSE_ARGS')) throw error;
    say(message);
    process.exitCode = 1;
  }
}
