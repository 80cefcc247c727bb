/** Says that cuboids do not suit the ore, and solves with fitted walls in their place. */

import { batch, signal } from '@preact/signals';
import type { Scenario } from '../../core';
import { canUndo, scenarioBefore, undo } from '../../state/history';
import { differences } from '../../state/paths';
import { canSolve, solve } from '../../state/solve';
import { assumed, scenario, type Solved, stale, withCurrentReport } from '../../state/workspace';
import { isPinned, pin } from '../../state/pins';
import { format, Notice } from '../../ui';

/** The cuboid design that fitted walls took the place of, while their settings stand as they were made. */
const replaced = signal<{ run: Solved; from: Scenario | null; by: Scenario } | null>(null);

function fitWalls(run: Solved, fitted: Scenario): void {
  const changed = differences(run.scenario, fitted).map(([path]) => path.replace(/\.(\d+)/g, '[$1]'));
  // The core has also filled in the defaults, which are not its guesses.
  const guessed = changed.filter((path) => /^(strike|zones\[\d+]\.walls)$/.test(path));
  const fields = (path: string) =>
    path === 'strike' ? path : ['min_width', 'max_width', 'dip', 'turn'].map((key) => `${path}.${key}`);
  batch(() => {
    if (!isPinned(run.scenario, run.solution)) pin('Cuboids', run.scenario, run.solution, run.assumed);
    replaced.value = { run, from: scenario.value, by: fitted };
    scenario.value = fitted;
    assumed.value = [...new Set([...assumed.value, ...guessed.flatMap(fields)])];
  });
  void solve();
}

export function Misfit({ run }: { run: Solved }) {
  const [{ misfit }, earlier] = [run.solution, replaced.value];
  if (earlier?.by === scenario.value)
    return (
      <Notice
        action={
          scenarioBefore.value === earlier.from && (
            <button type="button" class="button small" disabled={!canUndo.value} onClick={() => void undo()}>
              Undo
            </button>
          )
        }
      >
        The walls now follow the ore. The cuboid design's profit was{' '}
        {format.money(earlier.run.solution.risk.profit.mean)}, and it is pinned under Studies.
      </Notice>
    );
  if (!misfit) return null;
  return (
    <Notice tone="warning">
      <p>
        <strong>Cuboids do not suit this ore.</strong> {format.sentence(misfit.message)}
      </p>
      <p>
        <button
          type="button"
          class="button small primary"
          disabled={!canSolve.value || stale.value}
          onClick={() => fitWalls(run, withCurrentReport(misfit.scenario))}
        >
          Solve with fitted walls
        </button>
      </p>
    </Notice>
  );
}
