import { useEffect, useState } from 'preact/hooks';

/** Tells screen readers its words the first time that `when` holds, however often that comes and goes. */
export function SaidOnce({ when, children }: { when: boolean; children: string }) {
  const [said, setSaid] = useState(false);
  useEffect(() => {
    if (when) setSaid(true);
  }, [when]);
  return (
    <span class="spoken" role="status">
      {said && children}
    </span>
  );
}
