// Solves a model in the built page, in headless Chromium, and prints the result as JSON.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { SWITCHES } from './lib/build.mjs';
import { Refusal, startDriver } from './lib/driver.mjs';
import { main } from './lib/shell.mjs';

const USAGE =
  'usage: npm run -s solve:browser -- MODEL... --scenario FILE [--gap G] [--time-limit SECONDS] ' +
  '[--cold] [--screenshot PNG]';
const TEXT = /** @type {const} */ ({ type: 'string' });
const FLAG = /** @type {const} */ ({ type: 'boolean' });
// `--workers` is accepted, and has no effect.
const OPTIONS = { scenario: TEXT, gap: TEXT, 'time-limit': TEXT, workers: TEXT, screenshot: TEXT };

/** @param {string} message */
const badInput = (message) => new Refusal({ kind: 'input', message });

/**
 * npm runs a script in the project's folder, and says where its caller stood.
 * @param {string} path
 */
function fromCaller(path) {
  const { npm_lifecycle_event, INIT_CWD = '.' } = process.env;
  return resolve(npm_lifecycle_event === 'solve:browser' ? INIT_CWD : '.', path);
}

/** @param {string} path */
function file(path) {
  if (statSync(fromCaller(path), { throwIfNoEntry: false })?.isFile()) return fromCaller(path);
  throw badInput(`could not read ${path}: there is no such file`);
}

function parse() {
  try {
    // `--json` is taken so that the arguments of `stopewise solve` work here too.
    return parseArgs({ options: { ...OPTIONS, ...SWITCHES, cold: FLAG, json: FLAG }, allowPositionals: true });
  } catch (error) {
    throw badInput(`${/** @type {Error} */ (error).message}\n${USAGE}`);
  }
}

/** @param {ReturnType<typeof parse>} parsed */
function request({ values, positionals }) {
  if (positionals.length === 0 || !values.scenario) throw badInput(USAGE);
  const [gap, time_limit, workers] = /** @type {const} */ (['gap', 'time-limit', 'workers']).map((name) => {
    if (values[name] === undefined) return undefined;
    if (values[name].trim() && Number.isFinite(Number(values[name]))) return Number(values[name]);
    throw badInput(`--${name} must be a number, not "${values[name]}"`);
  });
  const screenshot = values.screenshot && fromCaller(values.screenshot);
  return { files: positionals.map(file), scenario: file(values.scenario), gap, time_limit, workers, screenshot };
}

/** @param {string} text */
function showProgress(text) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

async function solve() {
  const parsed = parse();
  const asked = request(parsed);
  const driver = await startDriver(parsed.values);
  try {
    /** @type {import('./lib/driver.mjs').OnProgress} */
    const onProgress = ({ seconds, gap }) => showProgress(`${seconds.toFixed(1)} s  gap ${(gap * 100).toFixed(3)}%`);
    const result = await driver.solve({ ...asked, onProgress }).finally(() => showProgress(''));
    for (const warning of result.warnings) console.error(`warning: ${warning}`);
    console.log(JSON.stringify(result, null, 2));
  } finally {
    await driver.close();
  }
}

await main(() =>
  solve().catch((error) => {
    if (!(error instanceof Refusal)) throw error;
    console.error(`error: ${error.message}`);
    process.exitCode = error.kind === 'input' ? 2 : 1;
  }),
);
