/** What the Download menu offers, and how each file is made. */

import { signal } from '@preact/signals';
import type { DownloadFormat } from '../core';
import { client } from '../state/client';
import { download } from '../state/downloads';
import { withValue } from '../state/paths';
import { today } from '../state/report';
import { inLightTheme } from '../state/theme';
import { goToPeriod } from '../state/time';
import { guest, outlined } from '../state/view';
import { model, result, scenario, search, withCurrentReport } from '../state/workspace';
import { findingsFor } from '../studies/state';
import { canTakePicture, takePicture } from '../viewer/picture';

/** Whether the report's dialog is open. */
export const preparingReport = signal(false);

function named(content: BlobPart, ending: string): File {
  return new File([content], `${model.value?.files[0].name.replace(/\.[^.]*$/, '')}-${ending}`);
}

function asDataUrl(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener('load', () => resolve(reader.result as string));
    reader.addEventListener('error', () => reject(reader.error ?? new Error('the picture could not be read')));
    reader.readAsDataURL(blob);
  });
}

/** The report is about the finished result, so neither a study's design nor a half-dug mine may be in its picture. */
async function reportPicture(): Promise<string | undefined> {
  guest.value = outlined.value = null;
  goToPeriod(null);
  const picture = await inLightTheme(takePicture);
  return picture ? asDataUrl(picture) : undefined;
}

interface Download {
  name: string;
  title: string;
  help: string;
  ready: () => boolean;
  save: () => Promise<void> | void;
}

async function resultFile(name: DownloadFormat): Promise<File> {
  if (!result.value) throw new Error('there is no result yet');
  const { solution, assumed, schedule } = result.value;
  const settings = withCurrentReport(result.value.scenario);
  if (name !== 'report') return client.download(name, settings, solution, { schedule });
  const dated = withValue(settings, 'report.date', settings.report?.date ?? today());
  const studies = findingsFor(settings).map((finding) => finding.result);
  return client.download(name, dated, solution, { picture: await reportPicture(), assumed, schedule, studies });
}

export function saveResult(name: DownloadFormat): Promise<void> {
  return download(() => resultFile(name));
}

function ofResult(name: DownloadFormat, title: string, help: string): Download {
  return { name, title, help, ready: () => result.value !== null && !search.value, save: () => saveResult(name) };
}

function ofSchedule(name: DownloadFormat, title: string, help: string): Download {
  return { ...ofResult(name, title, help), ready: () => result.value?.schedule !== undefined && !search.value };
}

async function picture(): Promise<File> {
  const image = await takePicture();
  if (!image) throw new Error('the browser gave no picture');
  return named(image, 'view.png');
}

export const DOWNLOADS: Download[] = [
  {
    ...ofResult('report', 'Report…', 'The design, its risk, schedule and studies, to print'),
    save: () => void (preparingReport.value = true),
  },
  ofSchedule('workbook', 'Schedule, workbook', 'From the Schedule step, with live formulas for NPV'),
  ofSchedule('periods', 'Schedule, CSV', 'From the Schedule step, a row for each period'),
  ofResult('stopes', 'Stopes, CSV', 'Position, tonnes, grade and value of each'),
  ofResult('inventory', 'Inventory, CSV', 'Metals, resource classes and the reconciliation'),
  ofResult('blocks', 'Block model, CSV', 'Each block flagged with its stope and level'),
  ofResult('dxf', 'Design, DXF', 'Solids and development, a layer for each level'),
  ofResult('dxf-faces', 'Design, DXF faces', 'The same as 3DFACEs, if a package shows no solids'),
  ofResult('obj', 'Design, OBJ', 'Solids for any 3D viewer'),
  ofResult('json', 'Result, JSON', 'Every figure, for scripts'),
  {
    name: 'picture',
    title: 'Picture, PNG',
    help: 'The view as it stands, with its legend',
    ready: () => canTakePicture.value,
    save: () => download(picture),
  },
  {
    name: 'scenario',
    title: 'Scenario, JSON',
    help: 'The settings, to use again',
    ready: () => true,
    save: () => download(() => Promise.resolve(named(`${JSON.stringify(scenario.value, null, 2)}\n`, 'scenario.json'))),
  },
];
