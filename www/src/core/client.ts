// The core's requests as typed methods. Nothing else talks to the worker.
import { Connection, type Model, type Reply, type Runtime, type Task } from './connection.ts';
import type { Draft, DraftScenario } from './draft.ts';
import type * as Core from './generated/types.ts';
import type { InputFile } from './protocol.ts';

/** In Node, a file may be named by its path. */
export type ModelFile = File | { name: string; path: string };

export type Method = keyof Core.Requests;
export type Params<M extends Method> = Draft<Core.Requests[M]['params']>;
export type Result<M extends Method> = Core.Requests[M]['result'];
export type ProgressOf<M extends Method> = Core.Requests[M]['progress'];

export interface BlockValues extends Core.FieldSummary {
  /** One for each sub-cell, or else for each cell of the grid: x fastest, z slowest, and NaN where there is no block. */
  values: Float32Array;
}

export interface CutCells {
  /** Each one's place among the `BlockValues`. */
  cells: Uint32Array;
  /** Eight numbers for each: its corners anticlockwise, to the right and up from the plane's origin. */
  corners: Float32Array;
}

/**
 * Every method rejects with a `CoreError`. After a crash, or a Stop during a read, the next request starts a
 * new worker, which reads the files again by itself.
 */
export class Client {
  readonly #connection: Connection;
  #model = model([]);
  #meshes: Model['meshes'];
  #requests = 0;

  constructor(runtime: Runtime) {
    this.#connection = new Connection(runtime);
  }

  /** The most wasm memory, in bytes, that the worker has held. */
  get peakMemory(): number {
    return this.#connection.peakMemory;
  }

  /** How many requests have been made. */
  get requests(): number {
    return this.#requests;
  }

  /** Has a running worker take up this much memory now, so that a model need not wait for it. */
  claimMemory(bytes: number): void {
    this.#connection.claimMemory(bytes);
  }

  /** The header and first rows of a file, even of one that `load` refuses. */
  async preview(file: ModelFile, scenario: DraftScenario = {}): Promise<Core.Preview> {
    return (await this.#aside('preview', { scenario }, [file])).result;
  }

  /** Reads the files and makes them the model. If that fails, the earlier model stays. */
  async load(files: readonly ModelFile[], scenario: DraftScenario = {}, task?: Task): Promise<Core.Inspection> {
    const next = model(files);
    const { result } = await this.#send('inspect', { scenario }, { ...next, onTrial: true }, task);
    this.#model = next;
    return result;
  }

  /** Makes the files the model without reading them yet. */
  use(files: readonly ModelFile[]): void {
    this.#model = model(files);
  }

  /** Replaces the site's files, and keeps what was read of the model. */
  useMeshes(files: readonly ModelFile[]): void {
    this.#meshes = { key: ++models, files: files.map(inputFile) };
  }

  /** What a file of triangles holds. */
  async describeMesh(file: ModelFile): Promise<Core.MeshSummary> {
    return (await this.#aside('describe_mesh', { name: file.name }, [file])).result;
  }

  /** The surface's triangles from the grid's origin, nine numbers each, and its elevation at each of `places`. */
  async surfacePicture(
    scenario: DraftScenario,
    places: [number, number][],
  ): Promise<{ triangles: Float32Array; elevations: (number | null)[] }> {
    const reply = await this.#send('surface_picture', { scenario, places }, this.#model);
    return { triangles: new Float32Array(buffers(reply)[0]), elevations: reply.result };
  }

  /** The triangles of the forbidden ground, likewise. */
  async forbiddenPicture(scenario: DraftScenario): Promise<Float32Array> {
    return new Float32Array(buffers(await this.#send('forbidden_picture', { scenario }, this.#model))[0]);
  }

  /** What was understood of the model. It is read again only if the reading settings have changed. */
  inspect(scenario: DraftScenario = {}, task?: Task): Promise<Core.Inspection> {
    return this.request('inspect', { scenario }, task);
  }

  /** A scenario file's content. A valid one comes with its defaults filled in, and any other as written. */
  async readScenario(file: ModelFile): Promise<DraftScenario> {
    return (await this.#aside('read_scenario', {}, [file])).result;
  }

  async examples(): Promise<Core.ExampleInfo[]> {
    return (await this.#aside('examples', {}, [])).result;
  }

  /** An example's model file, to be given to `load`, and its scenario. */
  async example(name: string, seed = 1): Promise<{ file: File; scenario: Core.Scenario }> {
    const reply = await this.#aside('example', { name, seed }, []);
    return { file: files(reply)[0], scenario: reply.result };
  }

  /** A whole scenario fitted to the model, which keeps the reading settings of the one given. */
  suggest(scenario: DraftScenario = {}): Promise<Core.Suggestion> {
    return this.request('suggest', { scenario });
  }

  /** A scenario's problems, warnings and break-even grade. Quick enough for each keystroke. */
  check(scenario: DraftScenario): Promise<Core.Check> {
    return this.request('check', { scenario });
  }

  /** When `task.signal` aborts, it resolves with the best layout so far, or rejects if there is none yet. */
  solve(
    scenario: DraftScenario,
    options: Partial<Core.SolveOptions> = {},
    task?: Task<Core.Progress>,
  ): Promise<Core.Solution> {
    return this.request('solve', { scenario, options }, task);
  }

  /** Solves another file than the model, which stays as it is. */
  async solveAside(file: ModelFile, scenario: DraftScenario, options: Partial<Core.SolveOptions>): Promise<Core.Solution> {
    return (await this.#aside('solve', { scenario, options }, [file])).result;
  }

  /**
   * Schedules a result without solving again. Only the scenario's `schedule` may differ from the one that gave it.
   * When `task.signal` aborts, it resolves with the best schedule so far.
   */
  schedule(
    scenario: DraftScenario,
    result: Core.Outcome,
    options: Partial<Core.ScheduleOptions> = {},
    task?: Task<Core.Progress>,
  ): Promise<Core.Schedule> {
    return this.request('schedule', { scenario, result, options }, task);
  }

  /** A study and its CSV. When `task.signal` aborts, it resolves with the designs that are finished. */
  study(
    scenario: DraftScenario,
    study: Draft<Core.Study>,
    options: Partial<Core.SolveOptions> = {},
    task?: Task<Core.StudyProgress>,
  ): Promise<Core.StudyReply> {
    return this.request('study', { scenario, study, options }, task);
  }

  /** With `sub_cells`, a model that has them gives their values. */
  async blockValues(
    scenario: DraftScenario,
    field: Core.BlockField,
    task?: Task,
    sub_cells = false,
  ): Promise<BlockValues> {
    const reply = await this.#send('block_values', { scenario, field, sub_cells }, this.#model, task);
    return { ...reply.result, values: new Float32Array(buffers(reply)[0]) };
  }

  /** Each sub-cell's lowest and highest corner, in cells along the grid's axes. Null if the rows are the blocks. */
  async subCellBoxes(scenario: DraftScenario): Promise<Float32Array | null> {
    const [boxes] = buffers(await this.#send('sub_cell_boxes', { scenario }, this.#model));
    return boxes.byteLength > 0 ? new Float32Array(boxes) : null;
  }

  /** The blocks, or the sub-cells, that a plan or section shows. */
  async cut(scenario: DraftScenario, plane: Core.CuttingPlane, sub_cells: boolean): Promise<CutCells> {
    const [cells, corners] = buffers(await this.#send('cut', { scenario, plane, sub_cells }, this.#model));
    return { cells: new Uint32Array(cells), corners: new Float32Array(corners) };
  }

  /**
   * A file made from a result and the scenario that gave it. `picture` and `assumed` go into the report.
   * The workbook and the periods need the result's `schedule`, and the report and the stopes show it.
   * A study's design, which has no proof, may stand for the result.
   */
  async download(
    format: Core.DownloadFormat,
    scenario: DraftScenario,
    result: Core.Outcome,
    { picture, assumed, schedule, studies, ...task }: Task & Partial<Core.ReportExtras> = {},
  ): Promise<File> {
    const extras = { picture, assumed, schedule, studies };
    const reply = await this.#send('download', { format, scenario, result, extras }, this.#model, task);
    return files(reply, reply.result)[0];
  }

  /** One file that holds the model's files and `project`. */
  async saveProject(project: Draft<Core.Project>, task?: Task): Promise<File> {
    const reply = await this.#send('save_project', { project }, this.#model, task);
    return files(reply, 'application/zip')[0];
  }

  /** Whether a file is a project, by its content. */
  async isProject(file: ModelFile): Promise<boolean> {
    return (await this.#aside('is_project', {}, [file])).result;
  }

  /** What a project file holds. The model stays as it is until `files` are given to `load`. */
  async openProject(file: ModelFile, task?: Task): Promise<{ files: File[]; project: Core.Project }> {
    const reply = await this.#aside('open_project', {}, [file], task);
    return { files: files(reply), project: reply.result };
  }

  /** Any request of `src/engine/requests.rs`, on the model. */
  async request<M extends Method>(method: M, params: Params<M>, task?: Task<ProgressOf<M>>): Promise<Result<M>> {
    return (await this.#send(method, params, this.#model, task)).result;
  }

  /** Ends the worker and frees its memory. A later request starts it again. */
  close(): void {
    this.#connection.close();
  }

  #send<M extends Method>(method: M, params: Params<M>, on: Model, task?: Task<ProgressOf<M>>) {
    this.#requests++;
    const whole = on.key === undefined ? on : { ...on, meshes: this.#meshes };
    return this.#connection.send(method, params, whole, task as Task<unknown>) as Promise<Reply<Result<M>>>;
  }

  /** A request about other files than the model's. */
  #aside<M extends Method>(method: M, params: Params<M>, about: ModelFile[], task?: Task<ProgressOf<M>>) {
    return this.#send(method, params, { files: about.map(inputFile) }, task);
  }
}

let models = 0;

function model(files: readonly ModelFile[]): Model {
  return { key: ++models, files: files.map(inputFile) };
}

function inputFile(file: ModelFile): InputFile {
  // Node can send a Blob to a worker, but not a File. Electron gives a File a path too.
  return { name: file.name, source: file instanceof Blob ? file.slice() : file.path };
}

/** Each output that the core wrote in one piece. */
function buffers({ outputs }: Reply<unknown>): ArrayBuffer[] {
  return outputs.map(({ chunks }) => chunks.at(0)?.buffer ?? new ArrayBuffer(0));
}

function files({ outputs }: Reply<unknown>, type = ''): File[] {
  return outputs.map(({ name, chunks }) => new File(chunks, name, { type }));
}
