/** The blocks that panels are built from. */

import { signal } from '@preact/signals';
import { ChevronRight, CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';

export function Section(props: {
  title: string;
  help?: ComponentChildren;
  aside?: ComponentChildren;
  children?: ComponentChildren;
}) {
  return (
    <section class="section">
      <div class="section-head">
        <h2>{props.title}</h2>
        {props.aside}
      </div>
      {props.help && <p class="section-help">{props.help}</p>}
      {props.children}
    </section>
  );
}

interface DisclosureProps {
  title: string;
  /** What is inside, in a few words. */
  summary?: string;
  /** Opens it, as when an error lies inside. The user can still close it. */
  reveal?: boolean;
  children: ComponentChildren;
}

const reveals = signal(0);

/** Opens each section that is to be revealed, even if the user has closed it since. */
export function revealAgain(): void {
  reveals.value += 1;
}

/** A section that is folded away until it is wanted. */
export function Disclosure({ title, summary, reveal = false, children }: DisclosureProps) {
  const [open, setOpen] = useState(reveal);
  useEffect(() => {
    if (reveal) setOpen(true);
  }, [reveal, reveals.value]);
  return (
    <details class="disclosure" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <ChevronRight size={15} />
        <span class="disclosure-title">{title}</span>
        <span class="disclosure-summary">{summary}</span>
      </summary>
      {open && <div class="disclosure-body">{children}</div>}
    </details>
  );
}

const ICONS = { info: Info, good: CircleCheck, warning: TriangleAlert, error: CircleAlert };
export type Tone = keyof typeof ICONS;

export function Notice({
  tone = 'info',
  action,
  children,
}: {
  tone?: Tone;
  action?: ComponentChildren;
  children: ComponentChildren;
}) {
  const Icon = ICONS[tone];
  return (
    <div class={`notice ${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon size={16} />
      <div class="notice-text">{children}</div>
      {action}
    </div>
  );
}

/** A headline figure. Put several in a `<dl class="stats">`. */
export function Stat({ label, value, note }: { label: string; value: string; note?: string }) {
  return (
    <div class="stat">
      <dt>{label}</dt>
      <dd class="stat-value">{value}</dd>
      {note && <dd class="stat-note">{note}</dd>}
    </div>
  );
}

/** Names and values, one pair a line. */
export function Facts({ facts }: { facts: readonly (readonly [name: string, value: ComponentChildren])[] }) {
  return (
    <dl class="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
