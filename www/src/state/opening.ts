/** Sorts out what the user has dropped: a project, a scenario, a model's files, the site's, or those three together. */

import type { DraftScenario } from '../core';
import { client } from './client';
import { tellOfChange } from './history';
import { openModel, reopen } from './importing';
import { labelOf } from './labels';
import { attempt, tell } from './messages';
import { differences, leaves, valueAt, withValue } from './paths';
import { readProject } from './project';
import { addMeshes } from './site';
import { isMesh } from './siteFiles';
import { assumed, importing, model, READING, scenario, type Source, step } from './workspace';

/** A scenario that came before its model. */
let waiting: DraftScenario | undefined;
/** Files of the site, until there is a model for them. */
let waitingMeshes: File[] = [];

function addWaitingMeshes(): void {
  void addMeshes(waitingMeshes);
  waitingMeshes = [];
}

/** A file that the user later edits, moves or unplugs can no longer be read, so the page works on a copy. */
async function copyOf(file: File): Promise<File> {
  return new File([await new Response(file.stream()).blob()], file.name);
}

async function isScenario(file: File): Promise<boolean> {
  return /\.json$/i.test(file.name) || /^\s*\{/.test(await file.slice(0, 200).text());
}

function setsAnything(settings: DraftScenario, part: string): boolean {
  return leaves(valueAt(settings, part)).some(([, value]) => (Array.isArray(value) ? value.length > 0 : value != null));
}

/** The settings as they stand, less what Stopewise assumed, which is fitted afresh to a new scenario. */
function chosenSettings(): DraftScenario {
  const now = importing.value ?? { settings: scenario.value ?? {}, assumed: assumed.value };
  return now.assumed.reduce<DraftScenario>((left, path) => withValue(left, path, undefined), now.settings);
}

/** Where the new scenario does not say how the file is read, it is read as before. */
async function replaceSettings(source: Source, given: DraftScenario, name: string): Promise<void> {
  const chosen = chosenSettings();
  const parts = READING.filter((part) => setsAnything(chosen, part));
  const kept = parts.filter((part) => !setsAnything(given, part));
  const settings = kept.reduce((all, part) => withValue(all, part, valueAt(chosen, part)), given);
  const changed = parts.filter((part) => differences(valueAt(chosen, part), valueAt(settings, part)).length > 0);
  const named = (paths: string[]) => paths.map((path) => labelOf(path).toLowerCase()).join(', ');
  const sentences = [
    `The settings are now those of ${name}.`,
    kept.length > 0 && `Your reading settings are kept where it has none (${named(kept)}).`,
    changed.length > 0 && `It changes your reading settings (${named(changed)}).`,
  ];
  await openModel(source, settings, {}, () => {
    step.value = 'settings';
    tellOfChange({ tone: 'good', text: sentences.filter(Boolean).join(' ') });
    addWaitingMeshes();
  });
}

async function sort(files: File[]): Promise<void> {
  const scenarios: File[] = [];
  const blocks: File[] = [];
  for (const file of files.filter((own) => !isMesh(own))) {
    if (await client.isProject(file)) {
      if (files.length > 1)
        throw new Error(`${file.name} is a project, which holds its own model and scenario. Open it alone`);
      return reopen(await readProject(file));
    }
    ((await isScenario(file)) ? scenarios : blocks).push(file);
  }
  if (scenarios.length > 1)
    throw new Error(`there is more than one scenario: ${scenarios.map(({ name }) => name).join(', ')}`);
  const settings = scenarios.length > 0 ? await client.readScenario(scenarios[0]) : waiting;
  const current = importing.value ?? model.value;
  waiting = undefined;
  const stillWaiting = model.value && !importing.value ? [] : waitingMeshes;
  waitingMeshes = [
    ...stillWaiting.filter(({ name }) => files.every((file) => file.name !== name)),
    ...files.filter(isMesh),
  ];
  if (blocks.length > 0) {
    // One file for each realisation: 2 comes before 10.
    blocks.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
    await openModel(
      { files: await Promise.all(blocks.map(copyOf)), example: null },
      settings ?? {},
      {},
      addWaitingMeshes,
    );
  } else if (scenarios.length === 0) {
    waiting = settings;
    if (current && !importing.value) return addWaitingMeshes();
    // A new model takes them as it opens. One that is being read again would undo them.
    if (current && current.files === model.value?.files) {
      waitingMeshes = [];
      throw new Error("settle how the model is read first, and then add the site's files");
    }
    tell({ tone: 'info', text: 'That is for the site. It is added once its block model is open.' });
  } else if (!current) {
    waiting = settings;
    tell({ tone: 'info', text: 'That is a scenario. Now open the block model that goes with it.' });
  } else await replaceSettings(current, settings ?? {}, scenarios[0].name);
}

export async function openFiles(files: File[]): Promise<void> {
  if (files.length > 0)
    await attempt('Opening…', 'Those files could not be opened. Nothing has changed.', () => sort(files));
}
