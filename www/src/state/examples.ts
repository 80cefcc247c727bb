import { signal } from '@preact/signals';
import type { ExampleInfo, Scenario } from '../core';
import { client } from './client';
import { openModel } from './importing';
import { DEFAULT_SEED, type Link, withSettings, writeLink } from './links';
import { attempt } from './messages';
import { solve } from './solve';
import { model, type Work } from './workspace';

export const examples = signal<ExampleInfo[]>([]);

/** The scenario that came with each example's files that this page has generated. */
const originals = new WeakMap<File[], Scenario>();

/** Whether this page made the files itself. A project that calls itself an example proves nothing. */
export function isGenerated(files: File[]): boolean {
  return originals.has(files);
}

/** Resolves with whether the example is now open. */
export async function openExample(
  name: string,
  seed: number,
  settings: Link['settings'],
  work: Partial<Work>,
): Promise<boolean> {
  const opened = await attempt('Generating the example…', 'The example could not be opened.', async () => {
    const { file, scenario } = await client.example(name, seed);
    const files = [file];
    originals.set(files, scenario);
    const changed = withSettings(scenario, settings);
    return openModel({ files, example: { name, seed } }, changed, { ...work, scenario: changed });
  });
  return opened ?? false;
}

export async function solveExample(name: string): Promise<void> {
  if (await openExample(name, DEFAULT_SEED, [], { step: 'results' })) await solve();
}

/** Null unless the model is an example. */
export async function linkToExample(): Promise<string | null> {
  const { example, files = [] } = model.value ?? {};
  if (!example) return null;
  return writeLink(originals.get(files) ?? (await client.example(example.name, example.seed)).scenario);
}
