/** The menu of the planner's hand, its buttons on a stope and on a level, and what a tool says while it is held. */

import { Hand, MapPin, SquareDashed } from 'lucide-preact';
import type { LevelRow, StopeRow } from '../../core';
import { ChoiceList } from '../../panels/choices/ChoiceList';
import {
  choiceCount,
  choiceProblems,
  entriesOf,
  isSameLevel,
  isSameStope,
  toggleLevel,
  toggleStope,
} from '../../state/choices';
import { shownDesign, tool } from '../../state/view';
import { Disclosure, format, Popover } from '../../ui';
import { activeStage } from '../direct';
import { placedAccesses } from '../ways';
import { beginBoxing, beginPlacing } from './tools';

function Toggle(props: { text: string; label?: string; help: string; tone: string; on: boolean; act: () => void }) {
  return (
    <button
      type="button"
      class={`button small ${props.tone}`}
      aria-label={props.label}
      aria-pressed={props.on}
      title={props.help}
      onClick={props.act}
    >
      {props.text}
    </button>
  );
}

export function StopeChoices({ stope }: { stope: StopeRow }) {
  const buttons = [
    ['locked_stopes', 'Lock', 'kept', 'Every layout mines this stope (L)'],
    ['banned_stopes', 'Ban', 'barred', 'No stope takes any of this ground (B)'],
  ] as const;
  return (
    <div class="row" role="group" aria-label="Choose for the stope">
      {buttons.map(([list, text, tone, help]) => (
        <Toggle
          key={list}
          {...{ text, tone, help }}
          on={entriesOf(list).some((entry) => isSameStope(entry, stope))}
          act={() => toggleStope(list, stope)}
        />
      ))}
    </div>
  );
}

/** `named` puts the level's number on the buttons. */
export function LevelChoices({ level, named }: { level: LevelRow; named?: boolean }) {
  const buttons = [
    ['forced_levels', 'Force', 'kept', 'Every layout has a stope on this floor'],
    ['forbidden_levels', 'Forbid', 'barred', 'No layout has a level on this floor'],
  ] as const;
  return (
    <div class="row level-choices">
      {buttons.map(([list, verb, tone, help]) => (
        <Toggle
          key={list}
          {...{ tone, help }}
          text={named ? `${verb} level ${level.id}` : verb}
          label={`${verb} level ${level.id}`}
          on={entriesOf(list).some((entry) => isSameLevel(entry, level))}
          act={() => toggleLevel(list, level)}
        />
      ))}
    </div>
  );
}

function HandMenu({ close }: { close: () => void }) {
  const [stage, levels] = [activeStage.value, shownDesign.value?.levels ?? []];
  const take = (begin: () => void) => () => {
    close();
    begin();
  };
  return (
    <div class="stack">
      {stage && (
        <div class="row wrap" role="group" aria-label="Tools">
          {placedAccesses.value.map(([index, { name }]) => (
            <button key={index} type="button" class="button small" onClick={take(() => beginPlacing(stage, index))}>
              <MapPin size={13} />
              <span class="ellipsis">Place {String(name)}</span>
            </button>
          ))}
          <button type="button" class="button small" onClick={take(() => beginBoxing(stage))}>
            <SquareDashed size={13} />
            Box off an area
          </button>
        </div>
      )}
      <p class="field-help">
        {stage && 'An access can also be dragged by its ring. '}
        {levels.length > 0 ? 'Pick a stope to lock or ban it.' : 'Solve, and then pick a stope to lock or ban it.'}
      </p>
      {levels.length > 0 && (
        <Disclosure title="Force or forbid a level">
          <ul class="choices">
            {levels.map((level) => (
              <li key={level.id} class="section-head">
                <span class="ellipsis">
                  <strong>Level {level.id}</strong> <span class="muted">floor {format.plain(level.floor)}</span>
                </span>
                <LevelChoices level={level} />
              </li>
            ))}
          </ul>
        </Disclosure>
      )}
      <ChoiceList />
    </div>
  );
}

export function HandButton() {
  return (
    <div class="hand">
      <Popover label="Choices" icon={<Hand size={15} />}>
        {(close) => <HandMenu close={close} />}
      </Popover>
      {choiceCount.value > 0 && (
        <span class={`badge ${choiceProblems.value.length > 0 ? 'error' : ''}`}>{choiceCount.value}</span>
      )}
    </div>
  );
}

export function ToolHint() {
  const held = tool.value;
  if (!held) return null;
  const readings = held.at.toArray().map((value, axis) => `${['E', 'N', 'Elev.'][axis]} ${format.plain(value)}`);
  const task =
    held.kind === 'access'
      ? 'Click or tap where the access starts.'
      : held.from
        ? 'Now the opposite corner.'
        : 'Drag across the area, or click two corners.';
  return (
    <div class="card tool-hint">
      <p role="status">
        {task} <span class="muted wide-only">Or use the arrow keys and Enter.</span>{' '}
        <strong>{readings.toSpliced(held.kind === 'box' ? held.axis : 2, 1).join(' · ')}</strong>
      </p>
      <button type="button" class="button small" onClick={() => (tool.value = null)}>
        Cancel
      </button>
    </div>
  );
}
