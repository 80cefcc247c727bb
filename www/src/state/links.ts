/** The URL's parameters, as docs/embedding.md promises them. */

import type { Scenario } from '../core';
import { differences, withValue } from './paths';
import { DEFAULT_OPTIONS, model, options, result, scenario, search, step, type Step, STEPS, study } from './workspace';

export interface Link {
  example: string | null;
  seed: number;
  /** Changes to the example's scenario, by path. */
  settings: [path: string, value: unknown][];
  options: Partial<typeof DEFAULT_OPTIONS>;
  step: Step | undefined;
  study: string | null;
  run: boolean;
  embed: boolean;
  theme: string | null;
}

export const DEFAULT_SEED = 1;

/** JSON if it is JSON, and otherwise the text, so that `strike:x` needs no quotes. */
function valueOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** A value that is wrong is kept as it is, and refused beside its field like a typed one. */
export function readLink(query: string): Link {
  const parameters = new URLSearchParams(query);
  const given = Object.keys(DEFAULT_OPTIONS).filter((name) => parameters.has(name));
  return {
    example: parameters.get('example'),
    seed: Number(parameters.get('seed') ?? DEFAULT_SEED),
    settings: parameters.getAll('set').map((setting) => {
      const [path = '', ...value] = setting.split(':');
      return [path, valueOf(value.join(':'))];
    }),
    options: Object.fromEntries(given.map((name) => [name, valueOf(parameters.get(name) ?? '')])),
    step: parameters.has('study') ? 'studies' : STEPS.find((name) => name === parameters.get('step')),
    study: parameters.get('study'),
    run: parameters.get('run') === '1',
    embed: parameters.get('embed') === '1',
    theme: parameters.get('theme'),
  };
}

/** Null puts a setting back to its default. */
export function withSettings(base: Scenario, settings: Link['settings']): Scenario {
  return settings.reduce((changed, [path, value]) => withValue(changed, path, value ?? undefined), base);
}

/** A link to the open example as it now stands. `original` is the example's own scenario. */
export function writeLink(original: Scenario): string {
  const { name = '', seed = DEFAULT_SEED } = model.value?.example ?? {};
  const parameters: [string, unknown][] = [['example', name]];
  if (seed !== DEFAULT_SEED) parameters.push(['seed', seed]);
  for (const [path, value] of differences(original, scenario.value)) {
    parameters.push([
      'set',
      `${path}:${typeof value === 'string' && valueOf(value) === value ? value : JSON.stringify(value)}`,
    ]);
  }
  parameters.push(...differences(DEFAULT_OPTIONS, options.value));
  parameters.push(step.value === 'studies' && study.value ? ['study', study.value] : ['step', step.value]);
  if (result.value ?? search.value) parameters.push(['run', 1]);
  const readable = (value: unknown) => encodeURIComponent(String(value)).replaceAll('%3A', ':').replaceAll('%2C', ',');
  return `${location.href.replace(/[?#].*/, '')}?${parameters.map(([key, value]) => `${key}=${readable(value)}`).join('&')}`;
}
