import type { ComponentChildren } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';

interface PopoverProps {
  id?: string;
  label: string;
  icon: ComponentChildren;
  children: (close: () => void) => ComponentChildren;
}

/** A button with a panel under it, which Escape, a click elsewhere or tabbing away closes. */
export function Popover({ id, label, icon, children }: PopoverProps) {
  const [open, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  const button = useRef<HTMLButtonElement>(null);
  const panel = useId();
  useEffect(() => {
    const leave = (event: Event) => {
      if (!root.current?.contains(event.target as Node)) setOpen(false);
    };
    const listening = new AbortController();
    for (const type of ['pointerdown', 'focusin']) document.addEventListener(type, leave, { signal: listening.signal });
    return () => listening.abort();
  }, []);
  const close = () => {
    setOpen(false);
    button.current?.focus();
  };
  return (
    <div class="popover" ref={root} onKeyDown={(event) => event.key === 'Escape' && close()}>
      <button
        id={id}
        ref={button}
        type="button"
        class="button"
        aria-label={label}
        title={label}
        aria-expanded={open}
        aria-controls={panel}
        onClick={() => setOpen(!open)}
      >
        {icon}
        <span class="button-text">{label}</span>
      </button>
      <div id={panel} class="popover-panel" hidden={!open}>
        {open && children(close)}
      </div>
    </div>
  );
}

export function MenuItem({
  title,
  help,
  ...button
}: {
  title: string;
  help: string;
  disabled?: boolean;
  onClick: () => void;
  'data-download'?: string;
}) {
  return (
    <button type="button" class="menu-item" {...button}>
      <span>{title}</span>
      <small>{help}</small>
    </button>
  );
}
