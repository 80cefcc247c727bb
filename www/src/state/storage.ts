/**
 * Keeps the work in IndexedDB, so that it survives a reload. The user's own model and the last example have a
 * slot each: following a link to an example never overwrites the user's work.
 */

import { effect, signal } from '@preact/signals';
import { createStore, getMany, promisifyRequest, type UseStore } from 'idb-keyval';
import { saveProject } from './downloads';
import { problemsOf, tell } from './messages';
import { siteFilesOf } from './siteFiles';
import { currentWork, ownWork, type SavedWork } from './work';
import { model, type Work } from './workspace';

const VERSION = 1;
/** Typing is saved once it pauses for this long. */
const PAUSE_MILLISECONDS = 250;

type Slot = 'own' | 'example';

interface Stored {
  version: number;
  /** Tells whether the slot already holds the model's files, which are too large to write with each change. */
  filesId: string;
  /** The same for the site's files, if there are any. */
  meshesId?: string;
  work: Work;
}

export const saveState = signal<'saved' | 'saving' | 'unsaved'>('unsaved');
/** False in an embedded page. */
export const usesStorage = signal(false);

/** Work on the user's own model that its slot lacks. It is still at risk while an example is open. */
let unsavedOwn: Work | null = null;

/** One origin may serve several copies of the page, each with work of its own. */
const store: UseStore = createStore(`stopewise ${location.pathname.replace(/index\.html$/, '')}`, 'work');
const filesIds = new WeakMap<File[] | File, string>();

const NEWER_FORMAT =
  'A newer version of Stopewise saved the work in this browser, and it has been left untouched. Close every Stopewise tab and open it again to update.';

function idOf(files: File[] | File): string {
  const id = filesIds.get(files) ?? crypto.getRandomValues(new Uint32Array(4)).join('-');
  filesIds.set(files, id);
  return id;
}

function write(work: Work, files: File[], meshes: File[]): Promise<void> {
  const slot: Slot = work.example ? 'example' : 'own';
  const filesId = idOf(files);
  const site = meshes.length > 0 ? { meshesId: meshes.map(idOf).join() } : {};
  // One transaction, so that a full disk leaves the earlier save whole.
  return store('readwrite', async (records) => {
    const done = promisifyRequest(records.transaction);
    const before = await promisifyRequest(records.get(slot) as IDBRequest<Stored | undefined>);
    if (before && before.version > VERSION) throw new Error(NEWER_FORMAT);
    if (before?.filesId !== filesId) records.put(files, `${slot} files`);
    if (before?.meshesId !== site.meshesId) records.put(meshes, `${slot} meshes`);
    records.put({ version: VERSION, filesId, ...site, work } satisfies Stored, slot);
    records.put(slot, 'last');
    await done;
  });
}

function warnUnsaved(error: unknown): void {
  const full = error instanceof DOMException && error.name === 'QuotaExceededError';
  tell({
    tone: 'warning',
    text: `${full ? "The browser's storage is full" : 'The browser could not store your work'}, so your latest changes would not survive a reload. They are still open here.`,
    problems: full ? [] : problemsOf(error),
    action: { label: 'Save project', run: () => void saveProject() },
  });
}

/** From now on, saves each change. */
export function keepSaving(): void {
  let latest: object | null = null;
  let warned = false;
  usesStorage.value = true;
  effect(() => {
    const [work, files] = [currentWork(), model.value?.files];
    if (!work || !files) return undefined;
    const meshes = siteFilesOf(work);
    latest = work;
    if (!work.example) unsavedOwn = work;
    saveState.value = 'saving';
    const save = async () => {
      try {
        await write(work, files, meshes);
        if (latest === work) saveState.value = 'saved';
        if (unsavedOwn === work) unsavedOwn = null;
        warned = false;
      } catch (error) {
        saveState.value = 'unsaved';
        if (!warned) warnUnsaved(error);
        warned = true;
      }
    };
    const timer = setTimeout(() => void save(), PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  });
  addEventListener('beforeunload', (event) => {
    if (unsavedOwn) event.preventDefault();
  });
}

/** Storage that is forbidden fails at once in some browsers and later in others. Either way it holds nothing. */
async function readRecords(keys: string[]): Promise<unknown[]> {
  try {
    return await getMany<unknown>(keys, store);
  } catch {
    return [];
  }
}

/** Notes the user's own work, and gives the work that was open last. */
export async function readStorage(): Promise<SavedWork | null> {
  const records = await readRecords(['last', 'own', 'own files', 'example', 'example files']);
  const [last, own, ownFiles, example, exampleFiles] = records as [Slot?, Stored?, File[]?, Stored?, File[]?];
  const [ownMeshes, exampleMeshes] = (await readRecords(['own meshes', 'example meshes'])) as [File[]?, File[]?];
  const unpack = (stored?: Stored, files?: File[], meshes: File[] = []) => {
    if (stored && stored.version > VERSION) tell({ tone: 'warning', text: NEWER_FORMAT });
    if (stored?.version !== VERSION || !files) return null;
    filesIds.set(files, stored.filesId);
    return { files, meshes: stored.meshesId ? meshes : [], work: stored.work };
  };
  ownWork.value = unpack(own, ownFiles, ownMeshes);
  return last === 'example' ? unpack(example, exampleFiles, exampleMeshes) : ownWork.value;
}

/** For a shared computer: empties the storage and starts afresh. */
export async function forgetEverything(): Promise<void> {
  // Where storage is forbidden this fails, and the open work must then stay.
  await store('readonly', () => undefined);
  model.value = null;
  await store('readwrite', (records) => {
    records.clear();
    return promisifyRequest(records.transaction);
  });
  unsavedOwn = null;
  location.reload();
}
