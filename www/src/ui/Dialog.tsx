import type { ComponentChildren } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

/** It is open, over the whole page, for as long as it is drawn. Escape calls `onClose`. */
export function Dialog(props: { label: string; class?: string; onClose: () => void; children: ComponentChildren }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class={props.class} aria-label={props.label} onClose={props.onClose}>
      {props.children}
    </dialog>
  );
}
