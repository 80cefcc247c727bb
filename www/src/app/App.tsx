import type { FunctionComponent } from 'preact';
import { useEffect, useErrorBoundary } from 'preact/hooks';
import { keepSeekingProblems } from '../panels/seeking';
import { asksAboutNewFiles, FileView, ModelFooter, ModelPanel } from '../panels/model';
import { ResultsPanel } from '../panels/results';
import { ScheduleFooter, SchedulePanel } from '../panels/schedule';
import { SettingsFooter, SettingsPanel } from '../panels/settings';
import { problemsOf } from '../state/messages';
import { scheduleProblems } from '../state/schedule';
import { markLeft, shownProblems } from '../state/unfinished';
import { importing, isOfSchedule, model, step, type Step, STEPS } from '../state/workspace';
import { Studies } from '../studies';
import { Notice } from '../ui';
import { Viewer } from '../viewer';
import { FileDrop } from './FileDrop';
import { Header } from './Header';
import { ConsentDialog, Messages } from './Messages';
import { ReportDialog } from './ReportDialog';
import { Welcome } from './Welcome';

const PANELS: Record<Step, { title: string; Body: FunctionComponent; Footer?: FunctionComponent }> = {
  model: { title: 'Model', Body: ModelPanel, Footer: ModelFooter },
  settings: { title: 'Settings', Body: SettingsPanel, Footer: SettingsFooter },
  results: { title: 'Results', Body: ResultsPanel },
  schedule: { title: 'Schedule', Body: SchedulePanel, Footer: ScheduleFooter },
  studies: { title: 'Studies', Body: Studies },
};

/** Keeps the rest of the page, and its Download menu, working if one part cannot be drawn. */
function Guarded({ Part }: { Part: FunctionComponent }) {
  const [error, retry] = useErrorBoundary() as [unknown, () => void];
  if (!error) return <Part />;
  return (
    <div class="section">
      <Notice
        tone="error"
        action={
          <button type="button" class="button small" onClick={retry}>
            Try again
          </button>
        }
      >
        This part of the page could not be shown, but your work is intact. {problemsOf(error)[0]?.message}
      </Notice>
    </div>
  );
}

function hasProblems(name: Step): boolean {
  if (name === 'schedule') return scheduleProblems.value.length > 0;
  return name === 'settings' && shownProblems.value.some(({ field }) => !isOfSchedule(field));
}

/** A switch to another window, to look a value up, does not leave the field. */
function onFieldLeft({ target }: FocusEvent): void {
  if (target instanceof HTMLElement && target !== document.activeElement) markLeft(target.getAttribute('name') ?? '');
}

function Workspace() {
  useEffect(keepSeekingProblems, []);
  const held = importing.value !== null;
  const open = held ? 'model' : step.value;
  const { title, Body, Footer } = PANELS[open];
  return (
    <main class={`workspace ${open === 'studies' ? 'wide' : ''}`}>
      <div class="panel">
        <nav class="steps" aria-label="Steps">
          {STEPS.map((name, index) => {
            const faulty = !held && hasProblems(name);
            return (
              <button
                key={name}
                type="button"
                aria-current={name === open ? 'step' : undefined}
                disabled={held && name !== open}
                onClick={() => (step.value = name)}
              >
                <span class={`step-number ${faulty ? 'faulty' : ''}`} aria-hidden="true">
                  {faulty ? '!' : index + 1}
                </span>
                {PANELS[name].title}
              </button>
            );
          })}
        </nav>
        <section key={open} class="panel-body" aria-label={title} tabIndex={0} onFocusOut={onFieldLeft}>
          <Guarded Part={Body} />
        </section>
        {Footer && (
          <div class="panel-foot">
            <Footer />
          </div>
        )}
      </div>
      {asksAboutNewFiles.value ? <FileView /> : <Guarded Part={Viewer} />}
    </main>
  );
}

export function App() {
  return (
    <div class="app">
      <Header />
      {(model.value ?? importing.value?.refused) ? <Workspace /> : <Welcome />}
      <FileDrop />
      <Messages />
      <ReportDialog />
      <ConsentDialog />
    </div>
  );
}
