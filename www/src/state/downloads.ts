import { attempt } from './messages';
import { writeProject } from './project';
import { currentWork } from './work';

/** Long enough for the browser to have begun to write the file. */
const URL_LIFETIME_MILLISECONDS = 60_000;

/** Hands a file to the browser's downloads. */
export function saveFile(file: File): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME_MILLISECONDS);
}

export async function download(make: () => Promise<File>): Promise<void> {
  await attempt('Preparing the file…', 'The file could not be made.', async () => saveFile(await make()));
}

export async function saveProject(): Promise<void> {
  const work = currentWork();
  if (work) await download(() => writeProject(work));
}
