import type { LevelRow, Solution } from '../../core';
import { step } from '../../state/workspace';
import { Facts, format, Notice, Section } from '../../ui';

export function Development({ solution }: { solution: Solution }) {
  const { accesses, levels, development, uncosted_metres: uncosted = 0 } = solution;
  const metres = (value: number) => `${format.fixed(value)} m`;
  const total = (of: (level: LevelRow) => number) => metres(levels.reduce((sum, level) => sum + of(level), 0));
  const access = accesses.find(({ chosen }) => chosen);
  return (
    <Section title="Development" help="Drift is the distance along strike. Every other metre on a level is crosscut.">
      <Facts
        facts={[
          [access?.gradient ? 'Ramp' : 'Shaft', metres(access?.metres ?? 0)],
          ['Drift', total((level) => level.drift_metres)],
          ['Crosscut', total((level) => level.crosscut_metres)],
          ['Uncosted', development?.length ? metres(uncosted) : 'Not known'],
        ]}
      />
      {uncosted > 0 && solution.parts.crosscuts < 0 && (
        <Notice tone="warning">
          A level lies above the collar, and the profit leaves out the raise of {metres(uncosted)} to it.
        </Notice>
      )}
      {uncosted > 0 && solution.parts.crosscuts === 0 && (
        <Notice tone="warning">
          Crosscuts have no cost, so the profit leaves out {metres(uncosted)} that must be driven.{' '}
          <button type="button" class="link" onClick={() => (step.value = 'settings')}>
            Give a crosscut cost
          </button>
        </Notice>
      )}
      {!development?.length && (
        <p class="muted">This design was stored without the tunnels to its stopes. Solve again to get them.</p>
      )}
    </Section>
  );
}
