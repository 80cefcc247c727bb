import { Plus, Trash2 } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { removeItem } from '../../state/lists';

export function AddButton({ onClick, children }: { onClick: () => void; children: ComponentChildren }) {
  return (
    <button type="button" class="button small" onClick={onClick}>
      <Plus size={13} />
      {children}
    </button>
  );
}

export function RemoveButton({ list, index, noun }: { list: string; index: number; noun: string }) {
  return (
    <button type="button" class="button small" onClick={() => removeItem(list, index)}>
      <Trash2 size={13} />
      Remove {noun}
    </button>
  );
}
