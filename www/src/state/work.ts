/** The work as JSON, apart from the model's files. The browser's storage and the project file both hold it. */

import { batch, effect, signal } from '@preact/signals';
import { setSiteFiles, siteFiles } from './siteFiles';
import { resetView } from './view';
import {
  assumed,
  assumptionNotes,
  model,
  type Model,
  options,
  pinned,
  result,
  review,
  scenario,
  step,
  study,
  studyState,
  UNREVIEWED,
  type Work,
} from './workspace';

export function currentWork(): Work | null {
  if (!model.value || !scenario.value) return null;
  return {
    example: model.value.example,
    scenario: scenario.value,
    options: options.value,
    assumed: assumed.value,
    notes: assumptionNotes.value,
    result: result.value,
    pinned: pinned.value,
    step: step.value,
    study: study.value,
    studies: studyState.value,
  };
}

export interface SavedWork {
  files: File[];
  meshes: File[];
  work: Work;
}

/** The latest work on a model of the user's own, to go back to from an example or from a model opened by mistake. */
export const ownWork = signal<SavedWork | null>(null);

effect(() => {
  const [work, files] = [currentWork(), model.value?.files];
  if (work && files && !work.example) ownWork.value = { files, meshes: siteFiles.value, work };
});

/** Replaces everything at once, so that nothing ever sees one model with another's settings. */
export function beginWork(opened: Model, work: Partial<Work> & Pick<Work, 'scenario'>, meshes: File[] = []): void {
  batch(() => {
    resetView();
    setSiteFiles(meshes);
    model.value = opened;
    review.value = UNREVIEWED;
    scenario.value = work.scenario;
    options.value = work.options ?? options.value;
    assumed.value = work.assumed ?? [];
    assumptionNotes.value = work.notes ?? [];
    result.value = work.result ?? null;
    pinned.value = work.pinned ?? [];
    step.value = work.step ?? 'model';
    study.value = work.study ?? null;
    studyState.value = work.studies ?? {};
  });
}
