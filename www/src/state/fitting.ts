/** Completes the settings from a scenario that the core fits to the model, and keeps track of what is assumed. */

import { CoreError, type DraftScenario, type Inspection, type Scenario } from '../core';
import * as format from '../ui/format';
import { client } from './client';
import { differences, isWithin, valueAt, withValue } from './paths';
import { type Import, model, READING, scenario, type Work } from './workspace';

export type Fitted = Pick<Work, 'scenario' | 'assumed'> & { notes?: string[] };

const topOf = (path: string) => path.replace(/[.[].*/, '');
const same = (a: unknown, b: unknown) => differences(a, b).length === 0;

/** The settings less the guesses about the file, which a new reading of it may make needless. */
export function withoutGuesses({ settings, assumed }: Import): DraftScenario {
  return assumed
    .filter((path) => path === 'grade_unit' || path === 'density')
    .reduce((left, path) => withValue(left, path, undefined), settings);
}

/** Whether another zone column has been chosen, so that the zones' settings are those of zones that have gone. */
function isRezoned({ files, settings }: Import, inspection: Inspection): boolean {
  const names = ({ zones }: Inspection) => zones.map(({ name }) => name);
  return (
    files === model.value?.files &&
    !same(names(model.value.inspection), names(inspection)) &&
    same(settings.zones, scenario.value?.zones)
  );
}

/** Fills in what the settings lack, and fits those that are still assumed to the model as it is now read. */
export async function fit(draft: Import, inspection: Inspection): Promise<Fitted> {
  const given = isRezoned(draft, inspection) ? withValue(draft.settings, 'zones', undefined) : draft.settings;
  // No suggestion mends the site, whose files may be yet to come.
  const isWhole = async () => (await client.check(given)).problems.every(({ field }) => isWithin(field, 'site'));
  if (draft.assumed.length === 0 && (await isWhole())) return { scenario: given as Scenario, assumed: [] };

  const suggested = await client.suggest(given);
  // A question about the file is put before it opens. Any other leaves its setting empty, with a note that says why.
  const ofReading = suggested.questions.filter(({ field }) => READING.includes(topOf(field ?? '')));
  if (ofReading.length > 0) throw new CoreError('input', ofReading);
  const notes = [...suggested.questions.map(({ message }) => format.sentence(message)), ...suggested.notes];
  const lacking = Object.keys(suggested.scenario).filter((key) => valueAt(given, key) == null);
  // Whether the zone column is used is part of the suggested zones.
  const added = suggested.assumed.filter((path) => lacking.includes(path === 'columns.zone' ? 'zones' : topOf(path)));
  const still = draft.assumed.filter((path) => !lacking.includes(topOf(path)) && valueAt(given, path) != null);
  // A price that the user has typed keeps the unit that it was typed in.
  const refitted = still.filter((path) => path !== 'economics.price_unit' || still.includes('economics.price'));
  const take = (settings: DraftScenario, path: string) =>
    withValue(settings, path, valueAt(suggested.scenario, path) ?? valueAt(settings, path));
  const adopted = [...lacking.filter((key) => key !== 'columns' || lacking.includes('zones')), ...added, ...refitted];
  return { scenario: adopted.reduce(take, given) as Scenario, assumed: [...still, ...added], notes };
}
