/** What the user puts at the head of a report, and the currency that the whole page shows. */

import { batch, effect } from '@preact/signals';
import { format } from '../ui';
import { valueAt } from './paths';
import { scenario, setSetting } from './workspace';

export function today(): string {
  return new Intl.DateTimeFormat('en-GB', { dateStyle: 'long' }).format(new Date());
}

/** What is empty is left out, so that settings whose report has been cleared are as they were before. */
export function setReportSetting(path: string, text: unknown): void {
  batch(() => {
    setSetting(path, typeof text === 'string' && text.trim() === '' ? undefined : text);
    if (Object.keys(scenario.value?.report ?? {}).length === 0) setSetting('report', undefined);
  });
}

/** From now on, money is printed in the scenario's currency. */
export function keepCurrency(): void {
  effect(() => {
    const given = valueAt(scenario.value, 'report.currency');
    format.currency.value = (typeof given === 'string' && given.trim()) || '$';
  });
}
