/** Whether a sweep or a tornado judges its runs by profit, or schedules each and judges by NPV. */

import type { Ranking } from '../core';
import { Segmented } from '../ui';
import { seriesOf } from './Runs';
import { open, opened } from './state';

const CHOICES = [
  ['profit', 'By profit'],
  ['npv', 'By NPV'],
] as const;

/** As the user or a link has chosen, or else as the study last ran. */
export function rankingOf(kind: 'sweep' | 'tornado'): Ranking {
  return opened.value.ranking ?? seriesOf(kind)?.result.rank_by ?? 'profit';
}

export function RankingChoice({ value }: { value: Ranking }) {
  const { kind, subject } = opened.value;
  return (
    <Segmented label="Rank by" value={value} choices={CHOICES} onChange={(ranking) => open(kind, subject, ranking)} />
  );
}
