/** From files to the open model. Until a file has been read whole, with no question left, the earlier work stays. */

import { batch } from '@preact/signals';
import { CoreError, type DraftScenario, type Inspection, type Scenario } from '../core';
import { client } from './client';
import { fit, type Fitted, withoutGuesses } from './fitting';
import { attempt, problemsOf, reportShare, tell } from './messages';
import { differences, isWithin, withValue } from './paths';
import { stop } from './solve';
import { resetView } from './view';
import { beginWork, ownWork, type SavedWork } from './work';
import {
  assumed,
  assumptionNotes,
  type Import,
  importing,
  model,
  type Model,
  readsUnderWay,
  scenario,
  type Source,
  type Work,
} from './workspace';

/** A read starts once typing has paused for this long. */
const PAUSE_MILLISECONDS = 500;

let reading = new AbortController();
let coreHasOtherFiles = false;
let pause: ReturnType<typeof setTimeout> | undefined;

function supersede(): AbortSignal {
  clearTimeout(pause);
  reading.abort();
  reading = new AbortController();
  return reading.signal;
}

function giveCoreTheOpenModel(): void {
  if (coreHasOtherFiles) client.use(model.value?.files ?? []);
  coreHasOtherFiles = false;
}

function commit(draft: Import, opened: Model, settings: Fitted): void {
  const [earlier, own] = [model.value, ownWork.value];
  coreHasOtherFiles = false;
  batch(() => {
    importing.value = null;
    if (earlier?.files !== opened.files) return beginWork(opened, { ...draft.work, ...settings }, draft.meshes);
    if (differences(earlier.grid, opened.grid).length > 0) resetView();
    [model.value, scenario.value, assumed.value] = [opened, settings.scenario, settings.assumed];
    assumptionNotes.value = settings.notes ?? draft.work.notes ?? assumptionNotes.value;
  });
  draft.onOpened?.();
  if (own && own.files !== opened.files && !opened.example) {
    tell({
      tone: 'info',
      text: `This replaces your work on ${own.files[0].name}.`,
      action: { label: 'Undo', run: () => void reopen(own) },
    });
  }
}

async function read(draft: Import, signal: AbortSignal): Promise<boolean> {
  const { files, example } = draft;
  const settings = draft.work.scenario ? draft.settings : withoutGuesses(draft);
  const preview = await client.preview(files[0], settings).catch(() => draft.preview);
  const task = { signal, onRead: reportShare };
  let inspection: Inspection | null = null;
  try {
    inspection = await client.load(files, settings, task);
    coreHasOtherFiles = true;
    if (inspection.questions.length > 0) throw new CoreError('input', inspection.questions);
    const fitted = draft.work.scenario
      ? { scenario: settings as Scenario, assumed: draft.assumed }
      : await fit({ ...draft, settings }, inspection);
    // The density or the grade unit may have been assumed just now, and the tonnes and metal need them.
    const whole = await client.inspect(fitted.scenario, task);
    const { grid } = await client.blockValues(fitted.scenario, 'mean', task, true);
    signal.throwIfAborted();
    commit(draft, { files, example, preview, inspection: whole, grid }, fitted);
    return true;
  } catch (error) {
    if (!signal.aborted)
      importing.value = { ...draft, preview, inspection, problems: problemsOf(error), refused: true };
    return false;
  }
}

async function begin(draft: Import): Promise<boolean> {
  const signal = supersede();
  readsUnderWay.value += 1;
  // The search's best layout becomes the result, which stays if the files are refused.
  const work = () => stop().then(() => read(draft, signal));
  const opened = await attempt(`Reading ${draft.files[0].name}…`, 'The file could not be read.', work, cancelImport);
  if (readsUnderWay.value === 1) giveCoreTheOpenModel();
  readsUnderWay.value -= 1;
  return opened ?? false;
}

/** Resolves with whether the files became the model. If not, `importing` says what stands in the way. */
export function openModel(
  { files, example, meshes }: Source,
  settings: DraftScenario,
  work: Partial<Work> = {},
  onOpened?: () => void,
): Promise<boolean> {
  return begin({
    files,
    example,
    meshes,
    settings,
    assumed: work.assumed ?? [],
    work,
    preview: null,
    inspection: null,
    problems: [],
    refused: false,
    onOpened,
  });
}

/** Its settings are taken as they were left, even if they are unfinished. */
export async function reopen({ files, meshes, work }: SavedWork): Promise<void> {
  await openModel({ files, meshes, example: work.example }, work.scenario, work);
}

/** Changes one setting of how the files are read, and reads them again. */
export function changeReading(path: string, value: unknown): void {
  const open = model.value;
  const draft =
    importing.value ??
    (open && {
      ...open,
      settings: scenario.value ?? {},
      assumed: assumed.value,
      work: {},
      problems: [],
      refused: false,
    });
  if (!draft) return;
  const next = {
    ...draft,
    settings: withValue(draft.settings, path, value),
    assumed: draft.assumed.filter((field) => !isWithin(field, path)),
  };
  importing.value = next;
  supersede();
  pause = setTimeout(() => void begin(next), PAUSE_MILLISECONDS);
}

export function cancelImport(): void {
  supersede();
  importing.value = null;
}
