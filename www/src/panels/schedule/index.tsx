/** The Schedule step: when the result's design is mined, and what that is worth today. */

import { Play, Square } from 'lucide-preact';
import { useEffect } from 'preact/hooks';
import type { Schedule } from '../../core';
import {
  awaitsSchedule,
  canSchedule,
  runSchedule,
  scheduleProblems,
  scheduleTab,
  scheduling,
  setScheduleSetting,
  showScheduleSettings,
  stopSchedule,
} from '../../state/schedule';
import { canSolve, solve } from '../../state/solve';
import {
  isOfSchedule,
  model,
  result,
  review,
  search,
  type Solved,
  stale,
  staleSchedule,
  step,
  study,
} from '../../state/workspace';
import { format, Notice, Section, Segmented } from '../../ui';
import { ProblemList } from '../form';
import { assumedInWords, riskBasis } from '../results/words';
import { CashFlow } from './CashFlow';
import { KeyFigures, Proof, Reconciliation } from './Figures';
import { Gantt } from './Gantt';
import { Caveats, Verdict } from './Notices';
import { Periods } from './Periods';
import { Production } from './Production';
import { ScheduleSettings } from './Settings';

const TABS = [
  ['value', 'Value'],
  ['charts', 'Charts'],
  ['periods', 'Periods'],
  ['settings', 'Rates and costs'],
] as const;

function SolveButton({ children }: { children: string }) {
  return (
    <button type="button" class="button small" disabled={!canSolve.value} onClick={() => void solve()}>
      {children}
    </button>
  );
}

/** Why the figures are missing or out of date, if they are. */
function Standing() {
  const run = result.value;
  if (search.value) return <Notice>The design is being solved. Its schedule follows.</Notice>;
  if (!run)
    return (
      <Notice action={<SolveButton>Solve now</SolveButton>}>
        <strong>No design yet.</strong> Solve, and its schedule follows.
      </Notice>
    );
  if (stale.value)
    return (
      <Notice tone="warning" action={<SolveButton>Solve again</SolveButton>}>
        <strong>Stale.</strong> The design's settings have changed since it was solved.
      </Notice>
    );
  if (run.solution.stopes.length === 0)
    return (
      <Notice tone="warning">
        <strong>The design mines nothing, so it has no schedule.</strong> {run.solution.explanation}
      </Notice>
    );
  if (!staleSchedule.value || scheduleTab.value === 'settings') return null;
  return (
    <Notice tone="warning">
      <strong>Stale.</strong> The rates or costs have changed since this schedule was made.
    </Notice>
  );
}

function Value({ run, schedule }: { run: Solved; schedule: Schedule }) {
  const { risk } = run.solution;
  const basis = [
    model.value?.example && 'a synthetic deposit',
    assumedInWords(run.assumed),
    risk.assumed_uncertainty && 'assumed uncertainty',
  ].filter((text) => typeof text === 'string');
  return (
    <>
      <div class="lead">
        <Verdict schedule={schedule} />
        <Caveats schedule={schedule} basis={basis}>
          <button type="button" class="link" onClick={showScheduleSettings}>
            Put in your own
          </button>
        </Caveats>
      </div>
      <Section title="Value" help={`${schedule.basis} ${risk.realisations > 1 ? riskBasis(risk) : ''}`}>
        <KeyFigures schedule={schedule} />
        <p class="field-help">
          {schedule.npv.mean < 0 && <strong>At these rates and costs the mine does not pay. </strong>}
          The design was chosen without discounting, so another cut-off or rate may be worth more:{' '}
          <button type="button" class="link" onClick={() => ([study.value, step.value] = ['hill', 'studies'])}>
            see the hill of value
          </button>
          .
        </p>
      </Section>
      <Reconciliation schedule={schedule} />
      <Proof schedule={schedule} />
    </>
  );
}

export function SchedulePanel() {
  const [run, due] = [result.value, awaitsSchedule.value];
  const refused = scheduleProblems.value.some(({ field }) => isOfSchedule(field));
  useEffect(() => void (due && runSchedule()), [due]);
  // The fields then stay in sight while they are put right.
  useEffect(() => void (refused && (scheduleTab.value = 'settings')), [refused]);
  const schedule = search.value ? undefined : run?.schedule;
  const tab = scheduleTab.value;
  const isComing = search.value !== null || scheduling.value !== null || due;
  return (
    <div class={`schedule ${stale.value || staleSchedule.value ? 'stale' : ''}`}>
      <div class="lead">
        <Segmented label="Schedule views" value={tab} choices={TABS} onChange={(next) => (scheduleTab.value = next)} />
        <Standing />
      </div>
      {tab === 'settings' && <ScheduleSettings />}
      {tab !== 'settings' && !schedule && isComing && (
        <div class="empty">
          <span class="spinner" />
          <h2>Searching for the best schedule</h2>
          <p>You can stop at any time and keep the best so far.</p>
        </div>
      )}
      {run && schedule && tab === 'value' && <Value run={run} schedule={schedule} />}
      {run && schedule && tab === 'charts' && (
        <>
          <Production schedule={schedule} />
          <CashFlow schedule={schedule} />
          <Gantt schedule={schedule} design={run.solution} />
        </>
      )}
      {schedule && tab === 'periods' && <Periods schedule={schedule} />}
    </div>
  );
}

function Status() {
  const [under, schedule] = [scheduling.value, search.value ? undefined : result.value?.schedule];
  if (under)
    return (
      <p class="row" role="group" aria-label="Schedule progress">
        <span class="spinner" />
        <span class="ellipsis">
          Scheduling
          {under.progress && ` · gap ${format.gap(under.progress.gap)} · ${format.seconds(under.progress.seconds)}`}
        </span>
      </p>
    );
  if (scheduleProblems.value.length > 0)
    return (
      <div class="footer-problems">
        <Notice tone="error">
          <ProblemList problems={scheduleProblems.value} onRemove={(field) => setScheduleSetting(field, undefined)} />
        </Notice>
      </div>
    );
  if (!schedule) return <p class="muted">No schedule.</p>;
  return (
    <p id="npv" aria-live="polite">
      NPV <strong>{format.money(schedule.npv.mean)}</strong>
      <span class="muted"> before tax </span>
      {(stale.value || staleSchedule.value) && <span class="badge warning">Stale</span>}
    </p>
  );
}

/** Stays in sight under the forms, so that the NPV can be watched while trying rates. */
export function ScheduleFooter() {
  const [busy, has] = [scheduling.value !== null, result.value?.schedule !== undefined];
  return (
    <>
      <Status />
      <button
        id="run-schedule"
        type="button"
        hidden={!busy && review.value.problems.some(({ field }) => isOfSchedule(field))}
        class={`button ${busy || (has && !staleSchedule.value) ? '' : 'primary'}`}
        disabled={!busy && !canSchedule.value}
        onClick={() => (busy ? stopSchedule() : void runSchedule())}
      >
        {busy ? <Square size={14} /> : <Play size={14} />}
        {busy ? 'Stop scheduling' : has ? 'Schedule again' : 'Schedule now'}
      </button>
    </>
  );
}
