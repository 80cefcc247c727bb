// Reads what a study found, as a user would.
import { readFileSync } from 'node:fs';

/** The rows of the CSV that `button` downloads, by column name. A quoted cell keeps its quotes. */
export async function csvRows(page, button) {
  await button.waitFor();
  const [file] = await Promise.all([page.waitForEvent('download'), button.click()]);
  const lines = readFileSync(await file.path(), 'utf8')
    .trim()
    .split('\n');
  const [header, ...rows] = lines.map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
  return rows.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
}

export function studyRows(page) {
  return csvRows(page, page.locator('.studies:not(:has(progress)) [data-download=study]'));
}

export function tableText(page, name) {
  return page.getByRole('table', { name }).innerText();
}
