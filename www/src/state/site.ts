/** Makes the files that the user gives part of the site. */

import { batch } from '@preact/signals';
import { format } from '../ui';
import { client } from './client';
import { endStep, tellOfChange } from './history';
import { attempt } from './messages';
import { valueAt } from './paths';
import { forbiddenOf, setSiteFiles, settingsNaming, siteFile, siteFiles } from './siteFiles';
import { model, scenario, setSetting, step } from './workspace';

/** The setting that a file is to fill, or a new entry of the forbidden ground. */
export type MeshRole = 'site.surface.file' | `site.forbidden[${number}].file` | 'forbidden';

/** With no surface there is no crown pillar, and a site with nothing in it is left out. */
export function tidySite(): void {
  if (valueAt(scenario.value, 'site.surface') != null) return;
  setSetting(forbiddenOf(scenario.value).length > 0 ? 'site.crown_pillar' : 'site', undefined);
}

async function haveSameBytes(a: File, b: File): Promise<boolean> {
  if (a.size !== b.size) return false;
  const [first, second] = await Promise.all([a, b].map(async (file) => new Uint8Array(await file.arrayBuffer())));
  return first.every((byte, at) => byte === second[at]);
}

/** A copy to keep. Another content under a known name gets a number, so that earlier results are seen to be stale. */
async function keptAs(file: File): Promise<File> {
  for (let copy = 1; ; copy++) {
    const name = copy > 1 ? file.name.replace(/\.[^.]*$/, ` (${copy})$&`) : file.name;
    const known = siteFile(name);
    if (!known) return new File([await new Response(file.stream()).blob()], name);
    if (await haveSameBytes(known, file)) return known;
  }
}

function place({ name }: File, role: MeshRole): string {
  if (role === 'site.surface.file') setSetting('site.surface', { file: name });
  else if (role !== 'forbidden') setSetting(role, name);
  else setSetting(`site.forbidden[${forbiddenOf(scenario.value).length}]`, { file: name });
  return `${name} is ${role === 'site.surface.file' ? 'the ground surface' : 'forbidden ground'}`;
}

async function add(given: File[], role?: MeshRole): Promise<void> {
  const [open, read] = [model.value?.files, [] as { file: File; kept: File; solid: boolean; triangles: number }[]];
  for (const file of given) {
    const kept = await keptAs(file);
    read.push({ file, kept, ...(await client.describeMesh(kept)) });
  }
  if (model.value?.files !== open) return;
  const namers = (file: File, kept: File) => [file, kept].flatMap((own) => settingsNaming(scenario.value, own));
  const surfaces = read.filter(({ file, kept, solid }) => !role && !solid && namers(file, kept).length === 0);
  if (surfaces.length > 1) {
    const names = surfaces.map(({ file }) => file.name).join(' and ');
    throw new Error(`${names} are open surfaces, and there is only one ground. Forbidden ground needs closed solids`);
  }
  endStep();
  const sentences = batch(() => {
    setSiteFiles([...new Set([...siteFiles.value, ...read.map(({ kept }) => kept)])]);
    step.value = 'settings';
    return read.map(({ file, kept, solid, triangles }) => {
      const [named] = namers(file, kept) as (MeshRole | undefined)[];
      const said = place(kept, role ?? named ?? (solid ? 'forbidden' : 'site.surface.file'));
      return `${said} (${format.plain(triangles)} triangles).`;
    });
  });
  tellOfChange({ tone: 'good', text: sentences.join(' ') });
}

/**
 * With no `role`, a file fills the setting that names it. Failing that, solids are forbidden ground, and anything
 * else is the surface.
 */
export async function addMeshes(files: File[], role?: MeshRole): Promise<void> {
  if (files.length === 0) return;
  await attempt(`Reading ${files[0].name}…`, 'The site has not changed.', () => add(files, role));
}
