// The benchmark's results as Markdown tables.

/** The gaps that Stopewise is timed to. HiGHS is timed to the first two. */
export const GAPS = [0.01, 0.001, 0.0001];
export const PEER_GAPS = GAPS.slice(0, 2);

/**
 * @typedef {object} Solve
 * @property {number} seconds
 * @property {number} objective
 * @property {number} bound
 * @property {number} gap
 * @property {number} candidates
 * @property {Record<'reading' | 'candidates' | 'level_plans' | 'master' | 'layouts', number>} timings
 * @property {{ exact_objective: number, difference: number } | null} [sampling] with fitted walls
 * @property {number} [bytes]
 * @property {number} [firstLayout] seconds until a layout was shown
 *
 * @typedef {object} Measured
 * @property {string} name
 * @property {number} rows
 * @property {number} realisations
 * @property {Solve[]} browser one for each gap
 * @property {Solve[]} native
 * @property {import('./highs.mjs').Peer} [peer]
 */

/** @type {(seconds: number) => string} */
const time = (seconds) => seconds.toFixed(seconds < 10 ? 2 : 0);
/** @type {(count: number) => string} */
export const whole = (count) => Math.round(count).toLocaleString('en');
/** @type {(bytes: number | undefined) => string} */
const megabytes = (bytes) => (bytes ? whole(bytes / 1e6) : '–');
/** @type {(gap: number) => string} */
export const percent = (gap) => `${Number((100 * gap).toPrecision(2))}%`;

/** @type {(head: string[], rows: string[][]) => string} */
export function table(head, rows) {
  const rule = head.map((_, column) => (column === 0 ? '---' : '---:'));
  return [head, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** @type {(solves: Solve[]) => string} */
function times(solves) {
  return solves.map(({ seconds, gap }, index) => `${gap > GAPS[index] ? '> ' : ''}${time(seconds)}`).join(' / ');
}

/** @type {(measured: Measured) => string[]} */
function peerCells({ peer, browser }) {
  if (!peer) return ['–', '–', '–', '–'];
  /** @type {(show: (seconds: number, index: number) => string) => string} */
  const each = (show) =>
    peer.reached.map((seconds, index) => `${seconds === null ? '> ' : ''}${show(seconds ?? peer.seconds, index)}`).join(' / ');
  const ratios = each((seconds, index) => (browser[index].gap > GAPS[index] ? '–' : whole(seconds / browser[index].seconds)));
  return [each(time), peer.gap === null ? 'none' : percent(peer.gap), megabytes(peer.bytes), ratios];
}

/** @type {(cases: Measured[]) => string} */
export function speedTable(cases) {
  const [ours, theirs] = [GAPS, PEER_GAPS].map((gaps) => gaps.map(percent).join(' / '));
  const head = ['Case', 'Blocks × realisations', 'Candidates', `Chromium, s to ${ours}`, 'Wasm MB', 'Native, s', 'MB'];
  const rows = cases.map((measured) => [
    `\`${measured.name}\``,
    `${whole(measured.rows)} × ${measured.realisations}`,
    whole(measured.native[0].candidates),
    ...[measured.browser, measured.native].flatMap((solves) => [
      times(solves),
      megabytes(Math.max(...solves.map(({ bytes }) => bytes ?? 0))),
    ]),
    ...peerCells(measured),
  ]);
  return table([...head, `HiGHS, s to ${theirs}`, 'Last gap', 'MB', 'HiGHS ÷ Chromium'], rows);
}

/** @type {(cases: Measured[]) => string} */
export function profileTable(cases) {
  const head = ['Case', 'Reading', 'Candidates', 'Level plans', 'Master', 'Layouts', 'Rest', 'First layout after candidates'];
  const rows = cases.map(({ name, browser }) => {
    const { timings, seconds, firstLayout = seconds } = browser[GAPS.length - 1];
    const parts = [timings.reading, timings.candidates, timings.level_plans, timings.master, timings.layouts];
    const rest = parts.reduce((left, part) => left - part, seconds);
    return [`\`${name}\``, ...[...parts, rest, firstLayout - timings.reading - timings.candidates].map(time)];
  });
  return table(head, rows);
}

/** @type {(cases: Measured[]) => string} */
export function samplingTable(cases) {
  const rows = cases.map(({ name, browser: [{ objective, gap, sampling }] }) => [
    `\`${name}\``,
    ...[objective, sampling?.exact_objective ?? objective].map((money) => (money / 1e6).toFixed(2)),
    percent(sampling?.difference ?? 0),
    percent(gap),
  ]);
  return table(['Case', 'Objective, M$', 'Of the exact solids', 'Difference ÷ revenue', 'Gap'], rows);
}
