/** Which study is open, the one under way, and what each has found. */

import { computed, effect, signal, untracked } from '@preact/signals';
import {
  CoreError,
  type Draft,
  type Problem,
  type Ranking,
  type Scenario,
  type Schedule,
  type Study,
  type StudyProgress,
  type StudyReply,
} from '../core';
import { client } from '../state/client';
import { problemsOf, tell } from '../state/messages';
import { canSolve } from '../state/solve';
import {
  assumed,
  type Basis,
  designsDiffer,
  isStale,
  model,
  options,
  scenario,
  schedulesDiffer,
  search,
  study,
  studyState,
} from '../state/workspace';

export const KINDS = ['compare', 'sweep', 'tornado', 'hill', 'accesses', 'frontier', 'pinned'] as const;
export type Kind = (typeof KINDS)[number];

/** A finished study, with the settings that it had. Stored by users, so a field may be added but never changed. */
export type Finding = StudyReply & Basis;

const RANKINGS = ['profit', 'npv'] as const;

/** A link names a study as `sweep`, with its subject as `sweep:economics.price`, and with `:npv` after either. */
export const opened = computed(() => {
  const [name, ...rest] = (study.value ?? '').split(':');
  const ranking = RANKINGS.find((known) => known === rest.at(-1));
  const subject = rest.find((part) => part !== ranking) ?? null;
  return { kind: KINDS.find((kind) => kind === name) ?? 'compare', subject, ranking };
});

export function open(kind: Kind, subject: string | null = null, ranking?: Ranking): void {
  study.value = [kind, subject, ranking].filter(Boolean).join(':');
}

export const running = signal<{ kind: Kind; progress: StudyProgress | null; stop: AbortController } | null>(null);
export const refusal = signal<{ kind: Kind; problems: readonly Problem[] } | null>(null);
export const canRun = computed(() => canSolve.value && !running.value);

export function findingOf(kind: Kind): Finding | undefined {
  return studyState.value[kind] as Finding | undefined;
}

/** One of a study's schedules, if it has any. All rest on the same assumptions. */
export function scheduleOf({ result }: Finding): Schedule | null | undefined {
  if (result.kind === 'hill') return result.cells[result.best ?? 0].schedule;
  return result.kind === 'compare' ? null : result.base.schedule;
}

/** The schedule's settings matter only to a study that has scheduled its designs. */
export function isOutdated(finding: Finding): boolean {
  return isStale(finding) || (scheduleOf(finding) != null && schedulesDiffer(finding.scenario, scenario.value));
}

/** The studies that were run on the settings that gave a result, in the order of their tabs. */
export function findingsFor(settings: Scenario): Finding[] {
  return KINDS.flatMap((kind) => findingOf(kind) ?? []).filter((finding) => !designsDiffer(finding.scenario, settings));
}

const files = computed(() => model.value?.files);

/** If it is refused, the study's last finding stays. */
export async function runStudy(request: Draft<Study> & Pick<Study, 'kind'>): Promise<void> {
  const [{ kind }, settings, guessed, on, stop] = [
    request,
    scenario.value,
    assumed.value,
    files.value,
    new AbortController(),
  ];
  if (!settings || running.value) return;
  refusal.value = null;
  running.value = { kind, progress: null, stop };
  try {
    const onProgress = (progress: StudyProgress) => (running.value = { kind, progress, stop });
    const reply = await client.study(settings, request, options.value, { signal: stop.signal, onProgress });
    if (files.value === on)
      studyState.value = {
        ...studyState.value,
        [kind]: { ...reply, scenario: settings, assumed: guessed } satisfies Finding,
      };
  } catch (error) {
    if (files.value !== on) return;
    if (error instanceof CoreError && error.kind === 'stopped')
      tell({ tone: 'info', text: 'Stopped before a design was finished.' });
    else refusal.value = { kind, problems: problemsOf(error) };
  } finally {
    running.value = null;
  }
}

export function stopStudy(): void {
  running.value?.stop.abort();
}

// A study gives way to a solve, and ends with its model.
effect(() => {
  if (search.value) untracked(stopStudy);
});
files.subscribe(() => {
  stopStudy();
  refusal.value = null;
});
