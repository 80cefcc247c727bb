import { model } from '../../state/workspace';
import { Checkbox, Disclosure } from '../../ui';
import { useFaulty, useSetting } from '../form';

const PATH = 'economics.waste_categories';

/** As the core matches names: letter case and a code's spelling do not count. */
function isSame(a: string, b: string): boolean {
  return a.trim().toLowerCase() === b.trim().toLowerCase() || Number(a) === Number(b);
}

export function WasteClasses() {
  const { value, set, field } = useSetting<unknown>(PATH);
  const chosen = Array.isArray(value) ? value.map(String) : [];
  const classes = model.value?.inspection.categories ?? [];
  // A name that the model lacks keeps its box, so that it can be unticked.
  const offered = [...classes, ...chosen.filter((name) => !classes.some((own) => isSame(own, name)))];
  const isTicked = (name: string): boolean => chosen.some((own) => isSame(own, name));
  const tick = (name: string, on: boolean): void => {
    const next = offered.filter((other) => (other === name ? on : isTicked(other)));
    set(next.length > 0 ? next : undefined);
  };
  return (
    <Disclosure title="Classes valued as waste" summary={chosen.join(', ') || 'None'} reveal={useFaulty(PATH)}>
      <p class="muted">
        {classes.length > 0
          ? 'A ticked class earns nothing from any metal, as a feasibility study requires of Inferred rock. A stope may still take it as dilution.'
          : 'The model has no resource classes. If its file has a column of them, choose it under Columns in the Model step.'}
      </p>
      <div class="fields" role="group" aria-label="Classes valued as waste">
        {offered.map((name) => (
          <Checkbox key={name} name={PATH} label={name} checked={isTicked(name)} onChange={(on) => tick(name, on)} />
        ))}
      </div>
      {field.error && <p class="field-error">{field.error}</p>}
    </Disclosure>
  );
}
