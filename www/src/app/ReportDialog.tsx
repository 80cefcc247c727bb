/** Asks for what heads the report, and says what will be in it. */

import { ReportFields } from '../panels/settings/Report';
import { isWithin } from '../state/paths';
import { result, review, type Solved, stale, staleSchedule, studyState } from '../state/workspace';
import { findingsFor, type Kind } from '../studies/state';
import { Dialog, format, Notice } from '../ui';
import { preparingReport, saveResult } from './downloadMenu';

const STUDIES: Record<Kind, string> = {
  compare: 'the comparison',
  sweep: 'the sweep',
  tornado: 'the tornado',
  hill: 'the hill of value',
  accesses: 'the study of accesses',
  frontier: 'the risk frontier',
  pinned: 'the pinned runs',
};

function contents({ scenario, schedule }: Solved): string {
  const studies = findingsFor(scenario).map((finding) => STUDIES[finding.result.kind]);
  const others = Object.keys(studyState.value).length - studies.length;
  const parts = ['the design', ...(schedule ? ['its schedule'] : []), ...studies];
  return [
    `It covers ${new Intl.ListFormat('en-GB').format(parts)}.`,
    !schedule && 'For a schedule and an NPV, open the Schedule step first.',
    others > 0 &&
      `It leaves out ${others === 1 ? 'a study' : `${format.fixed(others)} studies`} run on other settings.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function ReportDialog() {
  if (!preparingReport.value || !result.value) return null;
  const close = () => (preparingReport.value = false);
  const isFaulty = review.value.problems.some(({ field }) => isWithin(field, 'report'));
  const save = () => {
    close();
    void saveResult('report');
  };
  // It is no form, because a course page's frame may forbid those.
  const onKeyDown = ({ key, target, ctrlKey, metaKey }: KeyboardEvent) => {
    if (key === 'Enter' && !ctrlKey && !metaKey && target instanceof HTMLInputElement && !isFaulty) save();
  };
  return (
    <Dialog label="Report" onClose={close}>
      <div class="stack" onKeyDown={onKeyDown}>
        <h2>Report</h2>
        <ReportFields />
        <p id="report-contents">{contents(result.value)}</p>
        {(stale.value || staleSchedule.value) && (
          <Notice tone="warning">It describes the last result, with the settings that it had.</Notice>
        )}
        <div class="row">
          <span class="spacer" />
          <button type="button" class="button" onClick={close}>
            Close
          </button>
          <button type="button" onClick={save} class="button primary" disabled={isFaulty}>
            Download the report
          </button>
        </div>
      </div>
    </Dialog>
  );
}
