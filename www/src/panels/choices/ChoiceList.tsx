/** The planner's choices, each with what the core has against it and a button that takes it back. */

import { X } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import type { Problem } from '../../core';
import {
  CHOICE_LISTS,
  choiceCount,
  type ChoiceList as List,
  choiceProblems,
  entriesOf,
  isLevel,
  isSameStope,
  isShape,
  removeChoice,
} from '../../state/choices';
import { isWithin } from '../../state/paths';
import { shownDesign } from '../../state/view';
import { result, setSetting, stale } from '../../state/workspace';
import { format, Notice } from '../../ui';
import { costInWords } from './cost';

const TITLES: Record<List, string> = {
  locked_stopes: 'Locked stope',
  banned_stopes: 'Banned stope',
  forced_levels: 'Forced level',
  forbidden_levels: 'Forbidden level',
  boxes: 'Box',
};

/** A stope's number changes from one design to the next, so its place is what names it. */
function placeOf(list: List, entry: unknown): string {
  if (list.endsWith('levels')) return isLevel(entry) ? `floor ${format.plain(entry.floor)}, zone ${entry.zone}` : '';
  if (!isShape(entry)) return '';
  const { min, max } = entry;
  const span = (axis: number) => `${format.plain(min[axis])} to ${format.plain(max[axis])}`;
  if (list === 'boxes') return `${span(0)} E, ${span(1)} N, elevation ${span(2)}`;
  const [east, north] = [0, 1].map((axis) => format.fixed((min[axis] + max[axis]) / 2));
  const id = shownDesign.value?.stopes.find((stope) => isSameStope(entry, stope))?.id;
  return `${east} E, ${north} N, floor ${format.plain(min[2])}${id ? ` (stope ${id} in the view)` : ''}`;
}

function Problems({ problems }: { problems: readonly Problem[] }) {
  if (problems.length === 0) return null;
  return <p class="field-error">{problems.map(({ message }) => format.sentence(message)).join(' ')}</p>;
}

/** Gives the fields in which a choice is typed, if it has any. */
type Editor = (list: List, path: string) => ComponentChildren;

function Entry({ list, index, editor }: { list: List; index: number; editor?: Editor }) {
  const path = `choices.${list}[${index}]`;
  // The core's messages count the choices in this way.
  const title = `${TITLES[list]} ${index + 1}`;
  const [place, fields] = [placeOf(list, entriesOf(list)[index]), editor?.(list, path)];
  // A field shows its own problems.
  const problems = choiceProblems.value.filter(({ field }) =>
    fields ? [path, `${path}.min`, `${path}.max`].includes(field ?? '') : isWithin(field, path),
  );
  return (
    <li class={list === 'locked_stopes' || list === 'forced_levels' ? 'kept' : 'barred'}>
      <div class="section-head">
        <span>
          <strong>{title}</strong> {!fields && <span class="muted">{place}</span>}
        </span>
        <button
          type="button"
          class="button icon"
          name={fields ? undefined : path}
          aria-label={`Remove ${title.toLowerCase()}, ${place}`}
          title="Remove it"
          onClick={({ currentTarget }) => {
            // The button is about to go, and the focus must not fall out of the panel with it.
            currentTarget.closest<HTMLElement>('.choice-list')?.focus();
            removeChoice(list, index);
          }}
        >
          <X size={15} />
        </button>
      </div>
      {fields}
      <Problems problems={problems} />
    </li>
  );
}

export function ChoiceList({ editor }: { editor?: Editor }) {
  const cost = result.value && !stale.value ? costInWords(result.value) : null;
  const ofNoEntry = choiceProblems.value.filter(({ field }) => !field?.includes('['));
  return (
    <div class="stack choice-list" tabIndex={-1}>
      <Problems problems={ofNoEntry} />
      {choiceCount.value > 0 ? (
        <>
          <ul class="choices" aria-label="Your choices">
            {CHOICE_LISTS.flatMap((list) =>
              entriesOf(list).map((_, index) => <Entry key={list + index} {...{ list, index, editor }} />),
            )}
          </ul>
          {cost && <Notice>{cost.verdict}</Notice>}
          {!cost && choiceProblems.value.length === 0 && <p class="field-help">Solve to see what they cost.</p>}
        </>
      ) : (
        <p class="field-help">No stope, level or area has been chosen.</p>
      )}
      {(choiceCount.value > 1 || ofNoEntry.length > 0) && (
        <div>
          <button type="button" class="button small" onClick={() => setSetting('choices', undefined)}>
            Remove all choices
          </button>
        </div>
      )}
    </div>
  );
}
