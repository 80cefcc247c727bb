/** The work as a project file. The core knows its scenario and runs; the rest rides in its `workspace`. */

import type { Run } from '../core';
import { client } from './client';
import { isTree, valueAt } from './paths';
import { isMesh } from './siteFiles';
import type { SavedWork } from './work';
import { DEFAULT_OPTIONS, type SearchPoint, STEPS, type Work } from './workspace';

/** A pinned run as the core takes it. */
export function asRun({ name, scenario, result, schedule }: Run): Run {
  return { name, scenario, result, schedule };
}

export function writeProject({ scenario, result, pinned, ...workspace }: Work): Promise<File> {
  const run = result && {
    name: 'Result',
    scenario: result.scenario,
    result: result.solution,
    schedule: result.schedule,
  };
  return client.saveProject({
    scenario,
    result: run,
    pinned: pinned.map(asRun),
    workspace: {
      ...workspace,
      history: result?.history,
      result_assumed: result?.assumed,
      pinned_assumed: pinned.map(({ assumed }) => assumed),
    },
  });
}

function listOf<T>(value: unknown, fits: (item: unknown) => boolean): T[] {
  return Array.isArray(value) && value.every(fits) ? (value as T[]) : [];
}

/** Another program may have written the `workspace`, so each part of it is used only if it has the right shape. */
export async function readProject(file: File): Promise<SavedWork> {
  const { files, project } = await client.openProject(file);
  const saved = isTree(project.workspace) ? project.workspace : {};
  const { example, options, study, studies } = saved;
  const texts = (value: unknown) => listOf<string>(value, (item) => typeof item === 'string');
  const run = project.result;
  const work: Work = {
    scenario: project.scenario,
    result:
      run && 'status' in run.result
        ? {
            scenario: run.scenario,
            solution: run.result,
            history: listOf<SearchPoint>(saved.history, isTree),
            assumed: texts(saved.result_assumed),
            schedule: run.schedule?.periods.length ? run.schedule : undefined,
          }
        : null,
    pinned: (project.pinned ?? []).map((pin, index) => {
      const assumed = valueAt(saved, `pinned_assumed[${index}]`);
      return assumed ? { ...pin, assumed: texts(assumed) } : pin;
    }),
    example: isTree(example) ? { name: String(example.name), seed: Number(example.seed) } : null,
    options: { ...DEFAULT_OPTIONS, ...(isTree(options) ? options : {}) },
    assumed: texts(saved.assumed),
    notes: texts(saved.notes),
    step: STEPS.find((name) => name === saved.step) ?? (run ? 'results' : 'model'),
    study: typeof study === 'string' ? study : null,
    studies: isTree(studies) ? studies : {},
  };
  return { files: files.filter((own) => !isMesh(own)), meshes: files.filter(isMesh), work };
}
