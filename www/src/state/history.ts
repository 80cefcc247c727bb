/** Undo and redo. It watches the settings, so whatever changes them is covered without knowing of it. */

import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { openModel } from './importing';
import { labelOf } from './labels';
import { dismiss, type Message, tell } from './messages';
import { differences, isWithin, leaves, valueAt } from './paths';
import { currentWork } from './work';
import {
  assumed,
  assumptionNotes,
  designsDiffer,
  model,
  type Model,
  modelInFlux,
  options,
  readsDifferently,
  result,
  scenario,
  schedulesDiffer,
  type Work,
} from './workspace';

/** The work as it was left, and the model as it was then read. */
type Moment = Work & { model: Model };

/** A step may hold a result of some megabytes. */
const MOST_STEPS = 100;
/** A message names no more settings than this. */
const MOST_NAMED = 3;

const past = signal<Moment[]>([]);
const future = signal<Moment[]>([]);
let present: Moment | null = null;
/** Whether a change joins the last step. */
let isStepOpen = false;
let isRestoring = false;
/** What was last said about a step, which is untrue after the next. */
let said: Message | null = null;

export const canUndo = computed(() => past.value.length > 0 && !modelInFlux.value);
export const canRedo = computed(() => future.value.length > 0 && !modelInFlux.value);
/** The scenario that an undo would bring back. */
export const scenarioBefore = computed(() => past.value.at(-1)?.scenario);

function nameOf(path: string, { scenario }: Moment): string {
  return isWithin(path, 'choices') ? 'your choices' : `“${labelOf(path, scenario)}”`;
}

function changesBetween(from: Moment, to: Moment): string[] {
  const changes = [...differences(from.scenario, to.scenario), ...differences(from.options, to.options)];
  // The first setting of a group, such as the schedule's, brings the group with it.
  const paths = changes.map(([path, value]) => {
    const own = leaves(value ?? valueAt(from.scenario, path), path);
    return own.length === 1 ? own[0][0] : path;
  });
  if (paths.length > 0) return [...new Set(paths.map((path) => nameOf(path, to)))];
  return differences(from.assumed, to.assumed).length > 0 ? ['what is assumed'] : [];
}

function say(message: Message | null): void {
  if (said) dismiss(said);
  said = message;
  if (message) tell(message);
}

function record(now: Moment | null): void {
  const before = present;
  present = now;
  if (!before || !now || before.model.files !== now.model.files) {
    [past.value, future.value, isStepOpen] = [[], [], false];
    return say(null);
  }
  if (isRestoring || changesBetween(before, now).length === 0) return;
  const steps = isStepOpen ? past.value : [...past.value, before].slice(-MOST_STEPS);
  // What is typed and then deleted again is no step.
  isStepOpen = changesBetween(steps[steps.length - 1], now).length > 0;
  [past.value, future.value] = [isStepOpen ? steps : steps.slice(0, -1), []];
  say(null);
}

/** From now on, notes each change. Changes make one step until `endStep` is called. */
export function keepHistory(): void {
  effect(() => {
    const [work, read] = [currentWork(), model.value];
    untracked(() => record(work && read && { ...work, model: read }));
  });
}

export function endStep(): void {
  isStepOpen = false;
}

/** Resolves with false if the model had to be read again, and that was cancelled. */
async function restore(from: Moment, to: Moment): Promise<boolean> {
  const mustRead = from.model !== to.model && readsDifferently(from.scenario, to.scenario);
  if (mustRead && !(await openModel(to.model, to.scenario, to))) return false;
  // Best is a result whose schedule fits too.
  const fit = ({ result }: Work) => {
    if (!result || designsDiffer(result.scenario, to.scenario)) return 0;
    return result.schedule && !schedulesDiffer(result.scenario, to.scenario) ? 2 : 1;
  };
  batch(() => {
    [scenario.value, options.value] = [to.scenario, to.options];
    [assumed.value, assumptionNotes.value] = [to.assumed, to.notes];
    if (fit(to) > fit(from)) result.value = to.result;
  });
  return true;
}

async function travel(source: typeof past, sink: typeof past, verb: string): Promise<void> {
  const [from, to] = [present, source.value.at(-1)];
  if (!from || !to || isRestoring || modelInFlux.value) return;
  endStep();
  isRestoring = true;
  if (!(await restore(from, to).finally(() => (isRestoring = false)))) return;
  [source.value, sink.value] = [source.value.slice(0, -1), [...sink.value, from]];
  const changed = changesBetween(from, to);
  const what = changed.length > MOST_NAMED ? `${changed.length} settings` : changed.join(', ');
  say({ tone: 'info', text: `${verb} the change to ${what}.` });
}

/** A result that those settings had comes back with them. */
export const undo = (): Promise<void> => travel(past, future, 'Undid');
export const redo = (): Promise<void> => travel(future, past, 'Redid');

/** Tells of the change that was just made, with an offer to undo it that lasts until the next. */
export function tellOfChange(message: Message): void {
  say(isStepOpen ? { ...message, action: { label: 'Undo', run: () => void undo() } } : message);
}
