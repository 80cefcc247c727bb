/**
 * Keeps the work in IndexedDB, so that it survives a reload. The user's own model and the last example have a
 * slot each: following a link to an example never overwrites the user's work.
 */

import { effect, signal } from '@preact/signals';
import { createStore, getMany, promisifyRequest, type UseStore } from 'idb-keyval';
import { saveProject } from './downloads';
import { reopen } from './importing';
import { problemsOf, tell } from './messages';
import { currentWork, type Work } from './work';
import { model } from './workspace';

const VERSION = 1;
/** Typing is saved once it pauses for this long. */
const PAUSE_MILLISECONDS = 250;

type Slot = 'own' | 'example';

interface Stored {
  version: number;
  /** Tells whether the slot already holds the model's files, which are too large to write with each change. */
  filesId: string;
  work: Work;
}

export const saveState = signal<'saved' | 'saving' | 'unsaved'>('unsaved');
/** The name of the user's own model, if one is stored. */
export const storedModel = signal<string | null>(null);

/** One origin may serve several copies of the page, each with work of its own. */
const store: UseStore = createStore(`stopewise ${location.pathname.replace(/index\.html$/, '')}`, 'work');
const filesIds = new WeakMap<File[], string>();

class NewerFormat extends Error {
  override message = 'A newer version of Stopewise saved the work in this browser, and it has been left untouched. Close every Stopewise tab and open it again to update.';
}

function write(work: Work, files: File[]): Promise<void> {
  const slot: Slot = work.example ? 'example' : 'own';
  const filesId = filesIds.get(files) ?? crypto.getRandomValues(new Uint32Array(4)).join('-');
  filesIds.set(files, filesId);
  // One transaction, so that a full disk leaves the earlier save whole.
  return store('readwrite', async (records) => {
    const done = promisifyRequest(records.transaction);
    const before = await promisifyRequest(records.get(slot) as IDBRequest<Stored | undefined>);
    if (before && before.version > VERSION) throw new NewerFormat();
    if (before?.filesId !== filesId) records.put(files, `${slot} files`);
    records.put({ version: VERSION, filesId, work } satisfies Stored, slot);
    records.put(slot, 'last');
    await done;
    if (slot === 'own') storedModel.value = files[0]?.name ?? null;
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
  effect(() => {
    const [work, files] = [currentWork(), model.value?.files];
    if (!work || !files) return undefined;
    latest = work;
    saveState.value = 'saving';
    const save = async () => {
      try {
        await write(work, files);
        if (latest === work) saveState.value = 'saved';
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
    if (model.value && !model.value.example && saveState.value !== 'saved') event.preventDefault();
  });
}

/** Notes what is stored, and says which slot was used last. Without storage, there is none. */
export async function lastSlot(): Promise<Slot | undefined> {
  const [slot, files] = await getMany<unknown>(['last', 'own files'], store).catch(() => []);
  storedModel.value = (files as File[] | undefined)?.[0]?.name ?? null;
  return slot as Slot | undefined;
}

export async function restore(slot: Slot): Promise<void> {
  await reopen('Restoring your work…', async () => {
    const [stored, files] = (await getMany<unknown>([slot, `${slot} files`], store)) as [Stored, File[]];
    if (stored.version > VERSION) throw new NewerFormat();
    filesIds.set(files, stored.filesId);
    return { files, work: stored.work };
  });
}

/** For a shared computer: empties the storage and starts afresh. */
export async function forgetEverything(): Promise<void> {
  model.value = null;
  await store('readwrite', (records) => {
    records.clear();
    return promisifyRequest(records.transaction);
  });
  location.reload();
}
