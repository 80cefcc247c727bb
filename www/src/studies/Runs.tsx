/** The table of a study whose runs are each set against a base run. */

import { useMemo } from 'preact/hooks';
import type { StudyReply, StudyResult, StudyRun } from '../core';
import { differences } from '../state/paths';
import { type Column, format, Section } from '../ui';
import { Designs, type Entry } from './Designs';
import { figuresOf, printMean, signedMoney } from './figures';
import { Marked, Notes } from './Frame';
import { findingOf, type Kind } from './state';

export type Series = Exclude<StudyResult, { kind: 'compare' }>;
export type Found = StudyReply & { result: Series };
export type RunEntry = Entry & { run: StudyRun };

export function seriesOf(kind: Exclude<Kind, 'compare'>): Found | undefined {
  return findingOf(kind) as Found | undefined;
}

export function isLike(base: StudyRun, run: StudyRun): boolean {
  return differences(run.scenario, base.scenario).length === 0;
}

export function entryOf(run: StudyRun): RunEntry {
  return { label: run.label, design: run.solution, scenario: run.scenario, solution: run.solution, run };
}

interface RunsProps {
  found: Found;
  /** Heads the first column. */
  heading: string;
  name?: (run: StudyRun) => string;
  /** Which difference from the base run to give. */
  by?: 'profit' | 'objective';
  /** In place of the usual columns after the profit. */
  columns?: Column<RunEntry>[];
}

export function Runs({ found, heading, name = (run) => run.label, by = 'profit', columns }: RunsProps) {
  const { kind, base, runs } = found.result;
  const entries = useMemo(() => {
    const isBase = (run: StudyRun) => isLike(base, run);
    const listed = runs.some(isBase) || (kind === 'accesses' && runs.length > 0) ? runs : [base, ...runs];
    return listed.map((run) => ({ ...entryOf(run), isBase: run === listed.find(isBase) }));
  }, [kind, base, runs]);
  const figure =
    (key: 'profit' | 'ore' | 'recovered_metal') =>
    ({ design, scenario }: Entry) =>
      printMean(design, figuresOf(scenario)[key]);
  const usual: Column<RunEntry>[] = [
    { title: 'Ore', cell: figure('ore') },
    { title: figuresOf(base.scenario).recovered_metal.name, cell: figure('recovered_metal') },
    { title: 'Access', cell: ({ design }) => design.access ?? 'None' },
  ];
  const all: Column<(typeof entries)[number]>[] = [
    { title: heading, text: true, cell: ({ run }) => (run === base ? run.label : name(run)) },
    { title: 'Profit', unit: 'mean', cell: figure('profit') },
    {
      title: 'Change',
      unit: `in ${by}`,
      cell: ({ run: { difference }, isBase }) =>
        isBase ? (
          <span class="muted">base</span>
        ) : (
          <Marked change={difference[by]}>{signedMoney(difference[by].amount)}</Marked>
        ),
    },
    ...(columns ?? usual),
    { title: 'Gap', cell: ({ run }) => format.gap(run.solution.gap) },
  ];
  const first =
    entries.find((entry) => entry.isBase) ??
    entries.find(({ design }) => design.access === base.solution.access) ??
    entries[0];
  return (
    <>
      <Section title="Designs" help="Choose one to see it in 3D.">
        <Designs label="Designs" entries={entries} columns={all} first={first} />
      </Section>
      <Notes reply={found} risk={base.solution.risk} />
    </>
  );
}
