/** What the page is doing, and what it has to tell the user. */

import { computed, signal } from '@preact/signals';
import type { Problem } from '../core';
import type { Tone } from '../ui';
import { isTree } from './paths';

export interface Message {
  tone: Tone;
  text: string;
  problems?: readonly Problem[];
  action?: { label: string; run: () => void };
}

/** Errors and warnings stay until they are dismissed. */
const PASSING_MILLISECONDS = 8000;

export const messages = signal<Message[]>([]);
const tasks = signal<{ label: string; cancel?: () => void }[]>([]);
/** What the user is waiting for, if anything but a search. */
export const busy = computed(() => tasks.value.at(-1) ?? null);
/** How much of it is done, where that is known. */
export const busyShare = signal<number | null>(null);

export function reportShare(share: number): void {
  busyShare.value = share;
}

export function dismiss(message: Message): void {
  messages.value = messages.value.filter((other) => other !== message);
}

export function tell(message: Message): void {
  messages.value = [
    ...messages
      .peek()
      .filter(({ text }) => text !== message.text)
      .slice(-2),
    message,
  ];
  if (message.tone === 'info' || message.tone === 'good')
    setTimeout(() => dismiss(message), PASSING_MILLISECONDS * (message.action ? 2 : 1));
}

/** The core's problems, or any other error's message as one. */
export function problemsOf(error: unknown): Problem[] {
  if (isTree(error) && Array.isArray(error.problems)) return error.problems as Problem[];
  return [{ field: null, line: null, message: error instanceof Error ? error.message : String(error) }];
}

export function tellFailure(text: string, error: unknown): void {
  tell({ tone: 'error', text, problems: problemsOf(error) });
}

/** Shows `label` while `work` runs. If it fails, says `failure` and why, and gives undefined. */
export async function attempt<T>(
  label: string,
  failure: string,
  work: () => Promise<T>,
  cancel?: () => void,
): Promise<T | undefined> {
  const task = { label, cancel };
  tasks.value = [...tasks.peek(), task];
  try {
    const outcome = await work();
    messages.value = messages.peek().filter(({ text }) => text !== failure);
    return outcome;
  } catch (error) {
    tellFailure(failure, error);
    return undefined;
  } finally {
    busyShare.value = null;
    tasks.value = tasks.peek().filter((other) => other !== task);
  }
}
