// Runs a program that prints JSON, and watches its memory.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { SetupError } from '../scripts/lib/shell.mjs';

/**
 * The most memory that a process has held, where the system says. Only Linux does.
 * @param {number | undefined} pid
 * @returns {number | undefined}
 */
function peakBytes(pid) {
  try {
    const kilobytes = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    return kilobytes === undefined ? undefined : 1024 * Number(kilobytes);
  } catch {
    return undefined;
  }
}

/**
 * @param {string} command
 * @param {string[]} args
 * @param {number} [seconds] after which it is ended, and gives no `result`
 * @returns {Promise<{ result: unknown, bytes: number | undefined }>}
 */
export function measure(command, args, seconds) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], timeout: seconds && 1000 * seconds });
    let [printed, complaints] = ['', ''];
    /** @type {number | undefined} */
    let bytes;
    const watch = setInterval(() => (bytes = peakBytes(child.pid) ?? bytes), 10);
    child.stdout.on('data', (text) => (printed += text));
    child.stderr.on('data', (text) => (complaints += text));
    child.on('error', reject);
    child.on('close', (status) => {
      clearInterval(watch);
      if (status === 0 || child.killed) resolve({ result: status === 0 ? JSON.parse(printed) : undefined, bytes });
      else reject(new SetupError(`${command} failed: ${complaints}`));
    });
  });
}
