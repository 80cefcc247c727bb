/** A hill's cell as a design to show, and as a result. */

import type { HillCell, StudyResult } from '../../core';
import { yearlyRate } from '../../panels/schedule/words';
import { withValue } from '../../state/paths';
import type { LabelledDesign } from '../../state/view';
import type { Basis, Solved } from '../../state/workspace';
import { format } from '../../ui';

export type FoundHill = Extract<StudyResult, { kind: 'hill' }>;

export function cellLabel({ setting }: FoundHill, { cutoff, rate }: HillCell): string {
  return `${format.grade(cutoff, setting.unit, format.plain)} at ${yearlyRate(rate)}`;
}

export function asGuest(hill: FoundHill, cell: HillCell, basis: Basis): LabelledDesign {
  const { scenario, design, schedule } = cell;
  return { label: cellLabel(hill, cell), design: hill.designs[design], scenario, schedule, basis };
}

/** The cell's own scenario spells out every default, so the user's is taken, with what the cell changed. */
export function asResult(hill: FoundHill, cell: HillCell, { scenario, assumed }: Basis): Solved {
  return {
    scenario: { ...withValue(scenario, hill.setting.path, cell.cutoff), schedule: cell.scenario.schedule },
    assumed,
    solution: hill.designs[cell.design],
    history: [],
    schedule: cell.schedule ?? undefined,
  };
}

/** Whether a step off the grid might be worth more. Little is gained below break-even. */
export function isAtEdge({ cutoffs, rates, break_even_grade }: FoundHill, { cutoff, rate }: HillCell): boolean {
  const isEnd = (values: number[], value: number) =>
    values.length > 1 && (value === values[0] || value === values.at(-1));
  return isEnd(rates, rate) || (isEnd(cutoffs, cutoff) && cutoff > (break_even_grade ?? 0));
}
