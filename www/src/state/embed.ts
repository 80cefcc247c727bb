/**
 * The messages that an embedding page can send and receive, as docs/embedding.md promises them.
 * Nothing that comes from a learner's own files leaves without their consent, not even an error's text.
 */

import { computed, effect, signal, untracked } from '@preact/signals';
import type { Problem, Solution } from '../core';
import { isGenerated } from './examples';
import { endStep } from './history';
import { cancelImport, openModel } from './importing';
import { withSettings } from './links';
import { problemsOf } from './messages';
import { isTree, isWithin, keysOf, leaves } from './paths';
import { siteFiles } from './siteFiles';
import { failedSolve, solve } from './solve';
import { assumed, importing, model, modelInFlux, READING, readsDifferently, result, scenario } from './workspace';

type Outgoing =
  | { type: 'stopewise:ready' | 'stopewise:withheld' }
  | { type: 'stopewise:result'; result: Solution }
  | { type: 'stopewise:error'; problems: readonly Problem[] };

/** What a host may not set on a learner's model. A by-product and the site may name a column of its file. */
const LEARNERS_OWN = [...READING, 'economics.by_products', 'site'];

/** The question that is before the learner, if one is. */
export const consent = signal<{ host: string; answer: (agreed: boolean) => void } | null>(null);

let host = document.referrer ? new URL(document.referrer).host : '';

function send(message: Outgoing): void {
  parent.postMessage(message, '*');
}

const isPrivate = () => model.value !== null && (!isGenerated(model.value.files) || siteFiles.value.length > 0);

function sendError(problems: readonly Problem[]): void {
  send(isPrivate() ? { type: 'stopewise:withheld' } : { type: 'stopewise:error', problems });
}

function offer(solution: Solution): void {
  const answer = (agreed: boolean) => {
    consent.value = null;
    send(agreed ? { type: 'stopewise:result', result: solution } : { type: 'stopewise:withheld' });
  };
  consent.value?.answer(false);
  if (isPrivate()) consent.value = { host, answer };
  else answer(true);
}

/** Judged from the path alone, so that the answer says nothing of the file or of the present settings. */
function touchesReading(path: string): boolean {
  const plain = keysOf(path).join('.');
  // With no name at its head, a path replaces the whole scenario.
  return !/^[a-z]/.test(plain) || LEARNERS_OWN.some((part) => isWithin(plain, part) || isWithin(part, plain));
}

async function obey(message: Record<string, unknown>): Promise<void> {
  if (message.type === 'stopewise:solve') return solve();
  if (!model.value || !scenario.value || modelInFlux.value) throw new Error('no model is ready');
  if (!isTree(message.scenario) || Array.isArray(message.scenario))
    throw new Error('stopewise:set needs a scenario object');
  const settings = leaves(JSON.parse(JSON.stringify(message.scenario)));
  if (isPrivate() && settings.some(([path]) => touchesReading(path))) return send({ type: 'stopewise:withheld' });
  const [source, changed] = [model.value, withSettings(scenario.value, settings)];
  endStep();
  if (!readsDifferently(scenario.value, changed)) scenario.value = changed;
  else if (!(await openModel(source, changed, { scenario: changed, assumed: assumed.value }))) {
    // The learner may have opened files of their own meanwhile, and those files' problems are private.
    if (importing.value?.files !== source.files) throw new Error('no model is ready');
    sendError(importing.value.problems);
    cancelImport();
  }
}

/** Starts to listen at once, and obeys in order once `opened` has settled. */
export function serveHost(opened: Promise<void>): void {
  let queue = opened.then(() => send({ type: 'stopewise:ready' }));
  addEventListener('message', ({ source, origin, data }: MessageEvent<unknown>) => {
    if (source !== parent || !isTree(data) || (data.type !== 'stopewise:set' && data.type !== 'stopewise:solve'))
      return;
    if (URL.canParse(origin)) host = new URL(origin).host;
    queue = queue.then(() => obey(data)).catch((error: unknown) => sendError(problemsOf(error)));
  });
  // Scheduling a result does not make it a new one.
  const latest = computed(() => result.value?.solution);
  effect(() => {
    const solution = latest.value;
    if (solution) untracked(() => offer(solution));
  });
  effect(() => {
    const problems = failedSolve.value;
    if (problems) untracked(() => sendError(problems));
  });
}
