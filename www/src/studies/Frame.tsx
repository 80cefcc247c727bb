/** What every study has around its own controls and charts: Run, progress, Stop, caveats and the CSV. */

import { Download, Play, Square } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Change, Risk, StudyReply } from '../core';
import { ProblemList } from '../panels/form';
import { assumedInWords, riskBasis } from '../panels/results/words';
import { assumedSettings } from '../panels/schedule/words';
import { saveFile } from '../state/downloads';
import { showScheduleSettings } from '../state/schedule';
import { step, studyRunRequested } from '../state/workspace';
import { Disclosure, format, Notice, SaidOnce, Section } from '../ui';
import { isInsignificant } from './changes';
import { canRun, findingOf, isOutdated, type Kind, refusal, running, scheduleOf, stopStudy } from './state';

const NOT_SIGNIFICANT =
  "marks a difference that is not significant: it lies within a run's gap, or within two standard errors over the realisations.";

function Progress() {
  const { done = 0, steps = 1, label = 'Starting', gap, stalled_seconds: stalled, seconds } = running.value?.progress ?? {};
  return (
    <div class="study-progress">
      <progress aria-label="Study progress" value={done + 0.25} max={steps} />
      <span class="muted ellipsis">
        {done + 1} of {steps} · {running.value?.kind === 'sweep' ? format.unit(label) : label}
        {gap != null && ` · gap ${format.gap(gap)}`}
        {seconds !== undefined && ` · ${format.seconds(seconds)}`}
      </span>
      {gap != null && stalled != null && (
        <Notice>
          <strong>
            This solve's gap has stayed near {format.gap(gap)} for {Math.round(stalled)} s.
          </strong>{' '}
          The study moves on when its time is up. Stopping it keeps the designs that are finished.
        </Notice>
      )}
      <SaidOnce when={stalled != null}>
        A solve's gap has stopped closing. You can stop the study and keep the designs that are finished.
      </SaidOnce>
    </div>
  );
}

interface LauncherProps {
  kind: Kind;
  title: string;
  help: string;
  /** The button's words. */
  action: string;
  /** Null while a control holds something that cannot be run. */
  run: (() => Promise<void>) | null;
  /** The controls that show their own problems. */
  fields?: readonly string[];
  children?: ComponentChildren;
}

export function Launcher({ kind, title, help, action, run, fields = [], children }: LauncherProps) {
  const [finding, asked, ready] = [findingOf(kind), studyRunRequested.value, canRun.value];
  useEffect(() => {
    if (!asked || !ready) return;
    studyRunRequested.value = false;
    void run?.();
  }, [asked, ready, run]);

  const [busy, fresh] = [running.value !== null, finding !== undefined && !isOutdated(finding)];
  const refused = refusal.value?.kind === kind ? refusal.value.problems : [];
  const problems = refused.filter(({ field }) => !fields.includes(field ?? ''));
  const schedule = finding && scheduleOf(finding);
  const guessed = schedule && assumedSettings(schedule);
  const Icon = busy ? Square : Play;
  const settings = (
    <button type="button" class="link" onClick={() => (step.value = 'settings')}>
      Review the settings
    </button>
  );
  const button = (
    <button
      id="run-study"
      type="button"
      class={`button ${busy || fresh ? '' : 'primary'}`}
      disabled={!busy && (!ready || !run)}
      onClick={() => (busy ? stopStudy() : void run?.())}
    >
      <Icon size={14} />
      {busy ? 'Stop study' : action}
    </button>
  );
  return (
    <Section title={title} help={help} aside={button}>
      {children}
      {busy && <Progress />}
      {problems.length > 0 && (
        <Notice tone="error">
          <ProblemList problems={problems} />
          <p>{settings}</p>
        </Notice>
      )}
      {finding && !busy && !fresh && (
        <Notice tone="warning">
          <strong>Stale.</strong> The settings have changed since this study ran.
        </Notice>
      )}
      {finding && !busy && !finding.result.complete && (
        <Notice tone="warning">
          <strong>Stopped.</strong> These are the designs that were finished.
        </Notice>
      )}
      {finding && assumedInWords(finding.assumed) && (
        <Notice tone="warning">
          These figures rest on <strong>assumed settings</strong>. {settings}
        </Notice>
      )}
      {guessed && (
        <Notice tone="warning">
          <strong>Assumed:</strong> the {guessed}.{' '}
          <button type="button" class="link" onClick={showScheduleSettings}>
            Put in your own
          </button>
        </Notice>
      )}
    </Section>
  );
}

/** A difference, marked if the runs leave more than that open. */
export function Marked({ change, children }: { change: Change; children: string }) {
  if (!isInsignificant(change)) return <>{children}</>;
  return (
    <span class="muted">
      {children} <abbr title="Not significant">n.s.</abbr>
    </span>
  );
}

/** Stands beside the figures, so that it is in any picture of them. */
export function AssumedUncertainty({ risk }: { risk: Risk }) {
  return risk.assumed_uncertainty ? <span class="badge warning">Assumed uncertainty</span> : null;
}

export function Notes({
  reply: { result, csv },
  risk,
  mark = 'n.s.',
  said,
}: {
  reply: StudyReply;
  risk: Risk;
  mark?: string;
  /** A note that the study has already shown. */
  said?: string | null;
}) {
  const basis =
    risk.realisations > 1 ? riskBasis(risk) : 'No risk was measured, because the model has a single estimate.';
  const save = () => saveFile(new File([csv], `${result.kind}.csv`, { type: 'text/csv' }));
  const download = (
    <button type="button" class="button small" data-download="study" onClick={save}>
      <Download size={14} />
      Study, CSV
    </button>
  );
  return (
    <>
      <Section title="Notes" aside={download}>
        <ul class="sentences">
          {[basis, ...result.notes.filter((note) => note !== said), `${mark} ${NOT_SIGNIFICANT}`].map((note, index) => (
            <li key={index}>{note}</li>
          ))}
        </ul>
      </Section>
      {result.warnings.length > 0 && (
        <Disclosure title="Warnings" summary={String(result.warnings.length)} reveal>
          <Notice tone="warning">
            <ul>
              {result.warnings.map((text) => (
                <li key={text}>{format.sentence(text)}</li>
              ))}
            </ul>
          </Notice>
        </Disclosure>
      )}
    </>
  );
}
