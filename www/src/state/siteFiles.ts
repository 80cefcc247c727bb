/** The files of the site's surface and solids. A name stands for one content for as long as the model is open. */

import { signal } from '@preact/signals';
import type { Scenario } from '../core';
import { client } from './client';
import { valueAt } from './paths';
import type { Work } from './workspace';

export const MESH_ENDINGS = ['.dxf', '.obj', '.stl', '.ply'];

/** Those that the settings no longer name stay too, for an undo or an earlier result. */
export const siteFiles = signal<File[]>([]);

export function setSiteFiles(files: File[]): void {
  client.useMeshes(files);
  siteFiles.value = files;
}

/** As in the core, a file is known by its name without folders or capitals. */
export function meshKey(name: string): string {
  return name
    .replace(/.*[/\\]/, '')
    .normalize()
    .trim()
    .replace(/\s+/g, ' ')
    .toLowerCase();
}

export function isMesh({ name }: File): boolean {
  return MESH_ENDINGS.some((ending) => meshKey(name).endsWith(ending));
}

export function siteFile(name: string): File | undefined {
  return siteFiles.value.find((file) => meshKey(file.name) === meshKey(name));
}

/** The entries of the forbidden ground, or none if a scenario file has put something else there. */
export function forbiddenOf(settings: Scenario | null | undefined): unknown[] {
  const entries = valueAt(settings, 'site.forbidden');
  return Array.isArray(entries) ? entries : [];
}

/** The paths of the settings that name a file. */
export function settingsNaming(settings: Scenario | null | undefined, { name }: File): string[] {
  const paths = ['site.surface.file', ...forbiddenOf(settings).map((_, index) => `site.forbidden[${index}].file`)];
  return paths.filter((path) => meshKey(String(valueAt(settings, path))) === meshKey(name));
}

/** The files that some work needs. */
export function siteFilesOf({ scenario, result, pinned }: Work): File[] {
  const scenarios = [scenario, result?.scenario, ...pinned.map((run) => run.scenario)];
  return siteFiles.value.filter((file) => scenarios.some((settings) => settingsNaming(settings, file).length > 0));
}
