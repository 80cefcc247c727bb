import { ArrowUp, Pin, X } from 'lucide-preact';
import { useEffect, useState } from 'preact/hooks';
import type { Problem, Run } from '../core';
import { ProblemList } from '../panels/form';
import { client } from '../state/client';
import { problemsOf } from '../state/messages';
import { asRun } from '../state/project';
import { pinned, result } from '../state/workspace';
import { Notice, Section } from '../ui';
import { AssumedUncertainty } from './Frame';
import { isPinned, pin } from '../state/pins';
import { Profiles } from './Profiles';
import { entryOf, type Found, Runs } from './Runs';

function Names({ runs }: { runs: readonly Run[] }) {
  const without = (run: Run) => runs.filter((other) => other !== run);
  const rename = (run: Run, name: string) =>
    (pinned.value = runs.map((other) => (other === run ? { ...run, name } : other)));
  return (
    <ul class="pinned-names">
      {runs.map((run, index) => (
        <li key={index} class="row">
          <div class="control">
            <input
              aria-label={`Name of pinned run ${index + 1}`}
              defaultValue={run.name}
              key={run.name}
              onChange={({ currentTarget }) => rename(run, currentTarget.value.trim() || run.name)}
            />
          </div>
          {index === 0 ? (
            <span class="badge">Base</span>
          ) : (
            <button
              type="button"
              class="button small quiet"
              aria-label={`Make base: ${run.name}`}
              onClick={() => (pinned.value = [run, ...without(run)])}
            >
              <ArrowUp size={14} />
              Make base
            </button>
          )}
          <button
            type="button"
            class="button icon"
            aria-label={`Unpin ${run.name}`}
            onClick={() => (pinned.value = without(run))}
          >
            <X size={16} />
          </button>
        </li>
      ))}
    </ul>
  );
}

function useSideBySide(runs: Run[]): { found?: Found; problems?: Problem[] } {
  const [answer, setAnswer] = useState({});
  useEffect(() => {
    let current = true;
    if (runs.length > 0) {
      void client
        .request('side_by_side', { runs: runs.map(asRun) })
        .then(
          (found) => ({ found }),
          (error: unknown) => ({ problems: problemsOf(error) }),
        )
        .then((next) => current && setAnswer(next));
    }
    return () => (current = false);
  }, [runs]);
  return runs.length > 0 ? answer : {};
}

export function Pinned() {
  const [runs, latest] = [pinned.value, result.value];
  const { found, problems } = useSideBySide(runs);
  const assumed = runs.find((run) => run.result.risk.assumed_uncertainty);
  const button = (
    <button
      type="button"
      class="button primary"
      disabled={!latest || isPinned(latest.scenario, latest.solution)}
      onClick={() => latest && pin(`Run ${runs.length + 1}`, latest.scenario, latest.solution, latest.assumed)}
    >
      <Pin size={14} />
      Pin the result
    </button>
  );
  return (
    <>
      <Section
        title="Pinned runs, side by side"
        help="Pin the result, change a setting, solve and pin again. Or pin a study's design."
        aside={button}
      >
        {runs.length > 0 && <Names runs={runs} />}
        {assumed && <AssumedUncertainty risk={assumed.result.risk} />}
        {problems && (
          <Notice tone="error">
            <ProblemList problems={problems} />
          </Notice>
        )}
      </Section>
      {found && <Profiles entries={found.result.runs.map(entryOf)} />}
      {found && <Runs found={found} heading="Run" />}
    </>
  );
}
