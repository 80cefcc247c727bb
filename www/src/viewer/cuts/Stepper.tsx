import { ChevronDown, ChevronLeft, ChevronRight, ChevronUp } from 'lucide-preact';
import { cutKind, shownDesign } from '../../state/view';
import { Checkbox, format } from '../../ui';
import { cutStopes, cutTitle } from './cutting';
import { busiestStop, depth, fineStops, moveCut, nearestStop, nextStop, stepCut, stepsByLevel } from './stations';

function StepButton({ way }: { way: 1 | -1 }) {
  const inPlan = cutKind.value === 'plan';
  const Icon = (inPlan ? [ChevronDown, ChevronUp] : [ChevronLeft, ChevronRight])[way > 0 ? 1 : 0];
  const names = inPlan
    ? stepsByLevel.value
      ? ['Level below', 'Level above']
      : ['Lower', 'Higher']
    : ['Previous section', 'Next section'];
  const name = names[way > 0 ? 1 : 0];
  return (
    <button
      type="button"
      class="button icon"
      aria-label={name}
      title={`${name} (arrow keys, in the view)`}
      aria-disabled={nextStop(way) === undefined}
      onClick={() => stepCut(way)}
    >
      <Icon size={17} />
    </button>
  );
}

/** Says where the plan or section stands, and moves it. */
export function Stepper() {
  const [at, stops] = [depth.value, fineStops.value];
  return (
    <div class="stepper" role="group" aria-label="Position of the cut">
      {cutKind.value === 'long' && (
        <Checkbox
          label="Whole width"
          checked={at === null}
          onChange={(whole) => moveCut({ depth: whole ? undefined : busiestStop.value })}
        />
      )}
      {at !== null && (
        <>
          <StepButton way={-1} />
          <input
            type="range"
            aria-label="Position"
            aria-valuetext={cutTitle.value}
            min={0}
            max={stops.length - 1}
            value={stops.indexOf(nearestStop(at))}
            onInput={({ currentTarget }) => moveCut({ depth: stops[currentTarget.valueAsNumber] })}
          />
          <StepButton way={1} />
        </>
      )}
      <p id="cut-title" class="ellipsis" aria-live="polite">
        {at === null ? (
          <span class="muted">The richest cell on each line of sight</span>
        ) : (
          <strong>{cutTitle.value}</strong>
        )}
        {at !== null && shownDesign.value && (
          <span class="muted"> · {format.count(cutStopes.value.length, 'stope')}</span>
        )}
      </p>
    </div>
  );
}
