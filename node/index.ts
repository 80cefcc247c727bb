// The package's JavaScript API. Every later release keeps all of it, so it stays small.
import { resolve } from 'node:path';
import { Client, type ModelFile } from '../www/src/core/client.ts';
import type { DraftScenario } from '../www/src/core/draft.ts';
import { CoreError } from '../www/src/core/error.ts';
import type * as Core from '../www/src/core/generated/types.ts';
import { nodeRuntime } from './runtime.ts';

export { CoreError as StopewiseError };
export type { DraftScenario };
export type {
  Design,
  DownloadFormat,
  Inspection,
  Problem,
  Progress,
  Scenario,
  Schedule,
  Solution,
  StudyResult,
  Suggestion,
} from '../www/src/core/generated/types.ts';

/** A file's path, or its name and bytes. */
export type Source = string | { name: string; bytes: Uint8Array };

export interface SolveOptions extends Partial<Core.SolveOptions> {
  /** Stops the search, which then resolves with its best design so far, or rejects if it has none. */
  signal?: AbortSignal;
  onProgress?: (progress: Core.Progress) => void;
  /** Has no effect: a search takes one thread. */
  workers?: number;
}

export interface ScheduleOptions extends Partial<Core.ScheduleOptions> {
  /** Stops the search, which then resolves with its best schedule so far. */
  signal?: AbortSignal;
  onProgress?: (progress: Core.Progress) => void;
}

export interface HillOptions extends Omit<SolveOptions, 'onProgress'> {
  /** Stope cut-offs. By default five, from about break-even upwards. */
  cutoffs?: number[];
  /** Tonnes in a year. By default five, from half to twice the scenario's own or assumed rate. */
  rates?: number[];
  /** The power of the rate with which the capital and the fixed cost grow. By default 0.6. */
  exponent?: number;
  onProgress?: (progress: Core.StudyProgress) => void;
}

/** The title, author, date and currency stand in place of those in the scenario's `report`. */
export interface ReportOptions extends Core.ReportSettings {
  /** Results of `compare`, `hill` or a study's command, for the report to show. */
  studies?: Core.StudyResult[];
  /** The fields that still hold a suggested value, as `suggest` lists them. The report marks what rests on them. */
  assumed?: string[];
}

/** A block model, held in a worker thread. It is read when first needed, and kept for the next solve. */
export class Model {
  readonly #client = new Client(nodeRuntime);

  /** One file, or one for each realisation, and any DXF, OBJ, STL or PLY files that a scenario's site names. */
  constructor(files: Source | Source[]) {
    this.#client.use([files].flat().map(modelFile));
  }

  /** What is understood of the model. Of the scenario, only the reading settings count. */
  inspect(scenario: DraftScenario = {}): Promise<Core.Inspection> {
    return this.#client.inspect(scenario);
  }

  /** A scenario fitted to the model, with the fields whose values are assumed. */
  suggest(scenario: DraftScenario = {}): Promise<Core.Suggestion> {
    return this.#client.suggest(scenario);
  }

  async solve(scenario: DraftScenario, options: SolveOptions = {}): Promise<Core.Solution> {
    const { gap, time_limit, signal, onProgress, workers, ...unknown } = options;
    for (const name of Object.keys(unknown)) throw new CoreError('input', `there is no option "${name}"`);
    return this.#client.solve(scenario, { gap, time_limit }, { signal, onProgress, workers });
  }

  /** Schedules a result without solving again. Only the scenario's `schedule` may differ from the one that gave it. */
  async schedule(scenario: DraftScenario, result: Core.Design, options: ScheduleOptions = {}): Promise<Core.Schedule> {
    const { gap, time_limit, signal, onProgress, ...unknown } = options;
    for (const name of Object.keys(unknown)) throw new CoreError('input', `there is no option "${name}"`);
    return this.#client.schedule(scenario, result, { gap, time_limit }, { signal, onProgress });
  }

  /** The stochastic design beside the average model's and the slice method's, as `stopewise compare` gives. */
  async compare(scenario: DraftScenario): Promise<Core.StudyResult> {
    return (await this.#client.study(scenario, { kind: 'compare' })).result;
  }

  /** The NPV over stope cut-offs and mining rates, as `stopewise hill` gives. A signal keeps the finished cells. */
  async hill(scenario: DraftScenario, options: HillOptions = {}): Promise<Extract<Core.StudyResult, { kind: 'hill' }>> {
    const { cutoffs, rates, exponent, gap, time_limit, signal, onProgress, workers, ...unknown } = options;
    for (const name of Object.keys(unknown)) throw new CoreError('input', `there is no option "${name}"`);
    const study = { kind: 'hill', cutoffs, rates, exponent } as const;
    const { result } = await this.#client.study(scenario, study, { gap, time_limit }, { signal, onProgress, workers });
    return result as Extract<Core.StudyResult, { kind: 'hill' }>;
  }

  /** The bytes of a file made from a result, the scenario that gave it and, if it has one, its schedule. */
  async download(
    format: Core.DownloadFormat,
    scenario: DraftScenario,
    result: Core.Design,
    schedule?: Core.Schedule,
    options: ReportOptions = {},
  ): Promise<Uint8Array> {
    const { title, author, date, currency, studies, assumed, ...unknown } = options;
    for (const name of Object.keys(unknown)) throw new CoreError('input', `there is no option "${name}"`);
    const given = Object.entries({ title, author, date, currency }).filter(([, text]) => text !== undefined);
    const headed = { ...scenario, report: { ...scenario.report, ...Object.fromEntries(given) } };
    return bytesOf(await this.#client.download(format, headed, result, { schedule, studies, assumed }));
  }

  /** Frees the model's memory. An idle model does not keep the process alive, so this is optional. */
  close(): void {
    this.#client.close();
  }
}

/** Reads a model, solves it once and frees it. */
export async function solve(
  files: Source | Source[],
  scenario: DraftScenario,
  options?: SolveOptions,
): Promise<Core.Solution> {
  const model = new Model(files);
  return model.solve(scenario, options).finally(() => model.close());
}

/** A synthetic deposit: `lode`, `vein` or `tiny`. The same seed gives the same one. */
export async function example(
  name: string,
  seed = 1,
): Promise<{ model: { name: string; bytes: Uint8Array }; scenario: Core.Scenario }> {
  const client = new Client(nodeRuntime);
  const { file, scenario } = await client.example(name, seed).finally(() => client.close());
  return { model: { name: file.name, bytes: await bytesOf(file) }, scenario };
}

function modelFile(source: Source): ModelFile {
  if (typeof source === 'string') return { name: source, path: resolve(source) };
  if (!(source?.bytes instanceof Uint8Array)) throw new CoreError('input', 'a model is a path, or { name, bytes }');
  return new File([source.bytes as Uint8Array<ArrayBuffer>], source.name);
}

async function bytesOf(file: File): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}
