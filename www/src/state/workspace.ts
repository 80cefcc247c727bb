/** The user's work, as signals. The other files of this folder hold what changes it. */

import { computed, signal } from '@preact/signals';
import type {
  Design,
  DraftScenario,
  Grid,
  Inspection,
  Preview,
  Problem,
  Run,
  Scenario,
  Schedule,
  Solution,
  SolveOptions,
} from '../core';
import { differences, isWithin, withValue } from './paths';

export const STEPS = ['model', 'settings', 'results', 'schedule', 'studies'] as const;
export type Step = (typeof STEPS)[number];

/** The parts of a scenario that say how the model's file is read. */
export const READING = ['columns', 'grade_unit', 'density', 'input'];

/** Where a model came from. An example's files can be generated again from its name and seed. */
export interface Source {
  files: File[];
  example: { name: string; seed: number } | null;
  /** The site's files that were saved with it. Once it is open, `siteFiles` has them. */
  meshes?: File[];
}

export interface Model extends Source {
  preview: Preview | null;
  inspection: Inspection;
  grid: Grid;
}

/** Files on their way to being the model, or the model's own with new reading settings. */
export interface Import extends Source {
  settings: DraftScenario;
  assumed: string[];
  /** What to go on with once the files are read, if they are not the open model's. */
  work: Partial<Work>;
  preview: Preview | null;
  /** There is one if the geometry could be read. */
  inspection: Inspection | null;
  problems: Problem[];
  /** Whether the last attempt ended in problems or questions. */
  refused: boolean;
  /** Called once the files are the model, however many questions came first. */
  onOpened?: () => void;
}

export interface RunningSearch extends Basis {
  history: SearchPoint[];
  design: Design | null;
  /** What the core is doing, while it has no progress to report. */
  stage?: { words: string; seconds: number };
  /** For how long the gap has hardly fallen, while it counts as stalled. */
  stalledSeconds?: number | null;
}

export interface SearchPoint {
  seconds: number;
  objective: number;
  bound: number;
  gap: number;
}

/** The settings as they stood when a solve or a study began, and which of them were assumed. */
export interface Basis {
  scenario: Scenario;
  assumed: string[];
}

/** A finished solve. */
export interface Solved extends Basis {
  solution: Solution;
  history: SearchPoint[];
  /** With one, `scenario` has the schedule's settings that gave it. */
  schedule?: Schedule;
}

/** A project that another program wrote does not say what was assumed. */
export type PinnedRun = Run & { assumed?: string[] };

/** Stored by users, so a field may be added but never changed. */
export interface Work {
  example: Source['example'];
  scenario: Scenario;
  options: Required<SolveOptions>;
  assumed: string[];
  notes: string[];
  result: Solved | null;
  pinned: PinnedRun[];
  step: Step;
  study: string | null;
  studies: Record<string, unknown>;
}

export const DEFAULT_OPTIONS: Required<SolveOptions> = { gap: 0.001, time_limit: null };

export const UNREVIEWED = { problems: [] as Problem[], warnings: [] as string[], breakEven: null as number | null };

export const step = signal<Step>('model');
export const model = signal<Model | null>(null);
export const importing = signal<Import | null>(null);
/** While there are any, the core may hold other files than the open model's. */
export const readsUnderWay = signal(0);
/** Whether the model is about to change, so that nothing may be asked of it. */
export const modelInFlux = computed(() => importing.value !== null || readsUnderWay.value > 0);
/** The settings as they stand in the forms. They are fit to solve only while `problems` is empty. */
export const scenario = signal<Scenario | null>(null);
export const options = signal(DEFAULT_OPTIONS);
/** The settings that Stopewise chose and the user has not yet changed or confirmed. */
export const assumed = signal<string[]>([]);
/** The assumptions that matter most, in words. */
export const assumptionNotes = signal<string[]>([]);
export const result = signal<Solved | null>(null);
/** The search under way: its progress so far, and its best layout. */
export const search = signal<RunningSearch | null>(null);

/** What the core makes of the settings, refreshed as the user types. */
export const review = signal(UNREVIEWED);

/** The open study's name. Links carry it as `study`. */
export const study = signal<string | null>(null);
/** Runs that the user has pinned to compare. They are saved with the project. */
export const pinned = signal<PinnedRun[]>([]);
/** Whatever else the studies want kept, as JSON. It is saved with the project, and cleared with a new model. */
export const studyState = signal<Record<string, unknown>>({});
/** Set by a link with `study` and `run=1`. The study clears it and runs. */
export const studyRunRequested = signal(false);

/** Whether a setting is one of the schedule's, on which no design depends. */
export function isOfSchedule(path: string | null | undefined): boolean {
  return isWithin(path, 'schedule');
}

export function designsDiffer(from: Scenario, to: Scenario | null): boolean {
  return differences(from, to).some(([path]) => !isOfSchedule(path) && !isWithin(path, 'report'));
}

/** Other settings, such as a result's, under the title, author, date and currency as they now stand. */
export function withCurrentReport(settings: Scenario): Scenario {
  return withValue(settings, 'report', scenario.value?.report ?? undefined);
}

export function schedulesDiffer(from: Scenario, to: Scenario | null): boolean {
  return differences(from.schedule ?? {}, to?.schedule ?? {}).length > 0;
}

export function isStale(basis: Basis): boolean {
  return designsDiffer(basis.scenario, scenario.value);
}

export function readsDifferently(from: Scenario, to: Scenario): boolean {
  return differences(from, to).some(([path]) => READING.some((part) => isWithin(path, part)));
}

export const stale = computed(() => result.value !== null && isStale(result.value));
export const staleSchedule = computed(
  () => result.value?.schedule !== undefined && schedulesDiffer(result.value.scenario, scenario.value),
);
export const gradeUnit = computed(
  () => scenario.value?.grade_unit ?? model.value?.inspection.reading.grade_unit ?? 'g/t',
);
export const lengthUnit = computed(() => model.value?.inspection.reading.input?.length_unit ?? 'm');

/** Changes one setting, such as `economics.price`. It is then no longer assumed. */
export function setSetting(path: string, value: unknown): void {
  scenario.value = withValue(scenario.value, path, value);
  assumed.value = assumed.value.filter((field) => !isWithin(field, path) && !isWithin(path, field));
}
