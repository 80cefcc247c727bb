/** The time slider under the 3D view. */

import { Pause, Play } from 'lucide-preact';
import type { Schedule } from '../../core';
import { momentInWords } from '../../panels/schedule/words';
import { goToPeriod, periodsDone, play, playing, timedSchedule } from '../../state/time';
import { onShow } from '../../state/view';
import { scenario, schedulesDiffer } from '../../state/workspace';
import { format } from '../../ui';

/** Means, after `done` periods. */
function standing({ periods, settings }: Schedule, done: number): string {
  const passed = periods.slice(0, done);
  const mined = passed.reduce((sum, { tonnes }) => sum + tonnes.mean, 0);
  const cash = passed.at(-1)?.cumulative_cash.mean ?? -settings.initial_capital;
  return `${format.tonnes(mined)} mined · cash ${format.money(cash)}`;
}

export function Timeline() {
  const [schedule, basis] = [timedSchedule.value, onShow.value?.basis];
  if (!schedule || !basis) return null;
  const life = schedule.periods.length;
  const done = periodsDone.value ?? life;
  const [moment, figures] = [momentInWords(schedule, done), standing(schedule, done)];
  return (
    <div class="dock timeline" role="group" aria-label="The mine over time">
      <button
        type="button"
        class="button"
        aria-label={playing.value ? 'Pause' : 'Play'}
        onClick={() => (playing.value ? goToPeriod(done) : play())}
      >
        {playing.value ? <Pause size={14} /> : <Play size={14} />}
      </button>
      <p class="row">
        <strong>{moment}</strong>
        <span class="muted ellipsis">{figures}</span>
        <span class="spacer" />
        {schedulesDiffer(basis.scenario, scenario.value) && <span class="badge warning">Stale schedule</span>}
        {periodsDone.value !== null && <span class="muted wide-only">Bold: mined in this period</span>}
      </p>
      <input
        type="range"
        min={0}
        max={life}
        step={1}
        value={done}
        aria-label="Time"
        aria-valuetext={`${moment}: ${figures}`}
        onInput={({ currentTarget: { valueAsNumber } }) => goToPeriod(valueAsNumber < life ? valueAsNumber : null)}
      />
    </div>
  );
}
