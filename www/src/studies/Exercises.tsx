/** The way to the exercises: a page beside this one or, in the single file, a copy inside it. */

import { X } from 'lucide-preact';
import { useState } from 'preact/hooks';
import { Dialog } from '../ui';

const inside = document.querySelector<HTMLTemplateElement>('template#exercises');

/** A shadow root keeps the copy's styles apart from the page's. */
function fill(host: HTMLElement | null): void {
  if (host && inside && !host.shadowRoot) host.attachShadow({ mode: 'open' }).append(inside.content.cloneNode(true));
}

export function ExercisesLink({ children }: { children: string }) {
  const [isOpen, setOpen] = useState(false);
  if (!inside)
    return (
      <a href="exercises.html" target="_blank">
        {children}
      </a>
    );
  return (
    <>
      <button type="button" class="link" onClick={() => setOpen(true)}>
        {children}
      </button>
      {isOpen && (
        <Dialog label="Exercises" class="reading" onClose={() => setOpen(false)}>
          <button type="button" class="button icon" aria-label="Close" onClick={() => setOpen(false)}>
            <X size={16} />
          </button>
          <div ref={fill} />
        </Dialog>
      )}
    </>
  );
}
