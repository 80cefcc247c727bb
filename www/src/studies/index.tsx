/** The Studies step: one tab for each study. */

import type { FunctionComponent } from 'preact';
import { Segmented } from '../ui';
import { Accesses } from './Accesses';
import { Compare } from './Compare';
import { ExercisesLink } from './Exercises';
import { Frontier } from './Frontier';
import { Hill } from './hill';
import { Pinned } from './Pinned';
import { type Kind, KINDS, open, opened } from './state';
import './studies.css';
import { Sweep } from './Sweep';
import { Tornado } from './Tornado';

const TABS: Record<Kind, { title: string; Panel: FunctionComponent }> = {
  compare: { title: 'Compare', Panel: Compare },
  sweep: { title: 'Sweep', Panel: Sweep },
  tornado: { title: 'Tornado', Panel: Tornado },
  hill: { title: 'Hill', Panel: Hill },
  accesses: { title: 'Shafts', Panel: Accesses },
  frontier: { title: 'Risk', Panel: Frontier },
  pinned: { title: 'Pinned', Panel: Pinned },
};

export function Studies() {
  const { kind } = opened.value;
  const { Panel } = TABS[kind];
  return (
    <div class="studies">
      <div class="lead">
        <Segmented
          label="Study"
          value={kind}
          choices={KINDS.map((name) => [name, TABS[name].title] as const)}
          onChange={open}
        />
      </div>
      <Panel />
      <div class="section muted">
        <div>
          New to stope design? Try the <ExercisesLink>exercises</ExercisesLink>.
        </div>
      </div>
    </div>
  );
}
