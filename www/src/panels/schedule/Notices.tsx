/** What must be known before a schedule's figures are believed. */

import type { ComponentChildren } from 'preact';
import type { Schedule } from '../../core';
import { format, Notice } from '../../ui';
import { assumedSettings, isProven, verdict } from './words';

export function Verdict({ schedule }: { schedule: Schedule }) {
  return (
    <Notice tone={isProven(schedule) ? 'good' : 'warning'}>
      <strong id="schedule-verdict">{verdict(schedule)}.</strong>
      {!isProven(schedule) && ' This schedule is valid, but a better one may exist.'}
    </Notice>
  );
}

/** `basis` is what the design itself rests on. The children say how to put it right. */
export function Caveats(props: { schedule: Schedule; basis?: readonly string[]; children?: ComponentChildren }) {
  const { schedule, basis = [], children } = props;
  const guessed = assumedSettings(schedule);
  const lacksCapital = schedule.assumed.some(({ field, value }) => field === 'schedule.initial_capital' && value === 0);
  const lines = [
    guessed && (
      <>
        <strong>Assumed:</strong> the {guessed}. {children}
      </>
    ),
    lacksCapital && <strong>No initial capital is counted, so the NPV leaves out the plant.</strong>,
    basis.length > 0 && `The design rests on ${new Intl.ListFormat('en-GB').format(basis)}.`,
    ...schedule.warnings.map(format.sentence),
  ].filter(Boolean);
  if (lines.length === 0) return null;
  return (
    <Notice tone="warning">
      {lines.map((line, index) => (
        <p key={index}>{line}</p>
      ))}
    </Notice>
  );
}
