/** The buttons and keys of undo and redo, and what the user does that ends one step and starts another. */

import { Redo2, Undo2 } from 'lucide-preact';
import { useEffect } from 'preact/hooks';
import { canRedo, canUndo, endStep, redo, undo } from '../state/history';

/** Whatever changes a setting starts with one of these, or with typing. */
const STARTS = ['pointerdown', 'keydown', 'click', 'change', 'drop'];

const isText = (target: EventTarget | null) => target instanceof HTMLInputElement && target.type === 'text';

function commandOf({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): typeof undo | undefined {
  if (altKey || !(ctrlKey || metaKey)) return undefined;
  if (key.toLowerCase() === 'z') return shiftKey ? redo : undo;
  return key.toLowerCase() === 'y' && ctrlKey && !shiftKey ? redo : undefined;
}

/** Returns the function that stops it. */
function listen(): () => void {
  const listening = new AbortController();
  const first = { capture: true, signal: listening.signal };
  /** The field that has been typed in since it got the focus. Its keys undo its own text. */
  let typedIn: EventTarget | null = null;
  const start = (field: EventTarget | null) => {
    typedIn = field;
    endStep();
  };
  const obey = (event: KeyboardEvent) => {
    const command = commandOf(event);
    if (!command || event.target === typedIn) return;
    event.preventDefault();
    void command();
  };
  for (const type of STARTS)
    addEventListener(type, ({ target }) => (target !== typedIn || type === 'drop') && start(null), first);
  addEventListener('input', ({ target }) => isText(target) && target !== typedIn && start(target), first);
  addEventListener('focusout', () => start(null), first);
  addEventListener('keydown', obey, first);
  return () => listening.abort();
}

export function UndoButtons() {
  useEffect(listen, []);
  const buttons = [
    ['Undo the last change', 'Ctrl+Z', Undo2, canUndo.value, undo],
    ['Redo the change', 'Ctrl+Shift+Z', Redo2, canRedo.value, redo],
  ] as const;
  return (
    <>
      {buttons.map(([label, keys, Icon, possible, act]) => (
        <button
          key={label}
          type="button"
          class="button icon"
          aria-label={label}
          title={`${label} (${keys})`}
          aria-disabled={!possible}
          onClick={() => void act()}
        >
          <Icon size={16} />
        </button>
      ))}
    </>
  );
}
