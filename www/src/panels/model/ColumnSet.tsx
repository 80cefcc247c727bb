import { useRef, useState } from 'preact/hooks';
import { Checkbox, format } from '../../ui';
import { useSetting } from '../form';

interface ColumnSetProps {
  path: string;
  label: string;
  help: string;
  columns: readonly string[];
}

/** Choosing a second grade column replaces the first unless the user says that they are realisations. */
export function ColumnSet({ path, label, help, columns }: ColumnSetProps) {
  const { value, detected, set, field } = useSetting<string[]>(path);
  const key = (name: unknown) => String(name).trim().toLowerCase();
  const listed = [value?.length ? value : (detected ?? [])].flat().map(key);
  const chosen = columns.filter((name, index) => listed.includes(key(name)) || listed.includes(String(index + 1)));
  const last = useRef(0);
  const [ticked, setTicked] = useState<boolean | null>(null);
  const ofDesign = path === 'columns.grades';
  const several = !ofDesign || (ticked ?? chosen.length > 1);
  const tick = (on: boolean) => {
    setTicked(on);
    if (!on && chosen.length > 1) set(chosen.slice(0, 1));
  };
  const toggle = (name: string, index: number, range: boolean) => {
    const touched = range ? columns.slice(Math.min(index, last.current), Math.max(index, last.current) + 1) : [name];
    set(
      several
        ? columns.filter((other) => (touched.includes(other) ? !chosen.includes(name) : chosen.includes(other)))
        : [name],
    );
    last.current = index;
  };
  return (
    <div class="field wide" role="group" aria-label={label}>
      <div class="field-label">
        {label}
        <span class="muted">{chosen.length > 0 && format.count(chosen.length, 'column')}</span>
      </div>
      <div class="chips">
        {columns.map((name, index) => (
          <button
            key={index}
            type="button"
            name={path}
            aria-pressed={chosen.includes(name)}
            onClick={(event) => toggle(name, index, event.shiftKey)}
          >
            {name}
          </button>
        ))}
      </div>
      {ofDesign && <Checkbox label="Several columns, one for each realisation" checked={several} onChange={tick} />}
      <p class={field.error ? 'field-error' : 'field-help'}>
        {field.error ?? `${help}${several ? ' Shift-click takes a range.' : ''}`}
      </p>
    </div>
  );
}
