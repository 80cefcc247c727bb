/** The table of a study whose runs are each set against a base run. */

import { useMemo } from 'preact/hooks';
import type { StudyReply, StudyResult, StudyRun } from '../core';
import { meansOf } from '../panels/results/words';
import { differences } from '../state/paths';
import { type Column, format, Section } from '../ui';
import { signedMoney } from './changes';
import { leadColumn, productionColumns } from './columns';
import { Designs, type Entry } from './Designs';
import { Marked, Notes } from './Frame';
import { findingOf, type Kind } from './state';

export type Series = Exclude<StudyResult, { kind: 'compare' | 'hill' }>;
export type Found = StudyReply & { result: Series };
export type RunEntry = Entry & { run: StudyRun };

export function seriesOf(kind: Exclude<Kind, 'compare' | 'hill'>): Found | undefined {
  return findingOf(kind) as Found | undefined;
}

export function isLike(base: StudyRun, run: StudyRun): boolean {
  return differences(run.scenario, base.scenario).length === 0;
}

/** The core writes a setting's value in `$`. Any other label is a name of the user's. */
export function runLabel({ label, setting }: StudyRun): string {
  return setting?.unit.includes('$') ? format.unit(label) : label;
}

export function entryOf(run: StudyRun): RunEntry {
  const { solution, scenario, schedule } = run;
  return { label: runLabel(run), design: solution, scenario, solution, schedule, run };
}

interface RunsProps {
  found: Found;
  /** Heads the first column. */
  heading: string;
  name?: (run: StudyRun) => string;
  /** Which difference from the base run to give, unless the runs are ranked by NPV. */
  by?: 'profit' | 'objective';
  /** In place of the usual columns after the profit. */
  columns?: Column<RunEntry>[];
}

export function Runs({ found, heading, name = (run) => run.label, by = 'profit', columns }: RunsProps) {
  const { kind, base, runs, rank_by } = found.result;
  const byNpv = rank_by === 'npv';
  const entries = useMemo(() => {
    const isBase = (run: StudyRun) => isLike(base, run);
    const listed = runs.some(isBase) || (kind === 'accesses' && runs.length > 0) ? runs : [base, ...runs];
    return listed.map((run) => ({ ...entryOf(run), isBase: run === listed.find(isBase) }));
  }, [kind, base, runs]);
  const usual: Column<RunEntry>[] = byNpv
    ? [
        leadColumn(entries, 'ore'),
        { title: 'Life', unit: 'years', cell: ({ schedule }) => format.plain(schedule?.life ?? NaN) },
      ]
    : productionColumns(entries);
  if (!byNpv && new Set(entries.map(({ design }) => design.access)).size > 1)
    usual.unshift({ title: 'Access', cell: ({ design }) => design.access ?? 'None' });
  const npv: Column<RunEntry> = {
    title: 'NPV',
    cell: ({ schedule }) => format.money(schedule?.npv.mean ?? NaN),
  };
  const gaps = ({ solution, schedule }: StudyRun) =>
    [solution.gap, ...(schedule ? [schedule.gap] : [])].map(format.gap).join(', ');
  const all: Column<(typeof entries)[number]>[] = [
    { title: heading, text: true, cell: ({ run }) => (run === base ? run.label : name(run)) },
    leadColumn(entries, 'profit'),
    ...(byNpv ? [npv] : []),
    {
      title: 'Change',
      unit: `in ${byNpv ? 'NPV' : by}`,
      cell: ({ run: { difference }, isBase }) => {
        const change = difference.npv ?? difference[by];
        return isBase ? <span class="muted">base</span> : <Marked change={change}>{signedMoney(change.amount)}</Marked>;
      },
    },
    ...(columns ?? usual),
    { title: 'Gap', unit: byNpv ? 'design, schedule' : undefined, cell: ({ run }) => gaps(run) },
  ];
  const first =
    entries.find((entry) => entry.isBase) ??
    entries.find(({ design }) => design.access === base.solution.access) ??
    entries[0];
  return (
    <>
      <Section title="Designs" help={`${meansOf(base.solution.risk)} Choose one to see it in 3D.`}>
        <Designs label="Designs" entries={entries} columns={all} first={first} />
      </Section>
      <Notes reply={found} risk={base.solution.risk} />
    </>
  );
}
