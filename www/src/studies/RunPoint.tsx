import type { StudyRun } from '../core';
import { isShown, show } from './Designs';
import { entryOf } from './Runs';

/** A run on a chart. A click shows it in 3D, which the table also offers to the keyboard. */
export function RunPoint({
  run,
  x,
  y,
  hollow = false,
  text,
}: {
  run: StudyRun;
  x: number;
  y: number;
  hollow?: boolean;
  text: string;
}) {
  const entry = entryOf(run);
  return (
    <g
      class={`run-point ${hollow ? 'hollow' : ''} ${isShown(entry) ? 'shown' : ''}`}
      transform={`translate(${x} ${y})`}
      onClick={() => show(entry)}
    >
      <title>{`${entry.label}: ${text}`}</title>
      <circle class="halo" r={10} />
      <circle r={4} />
    </g>
  );
}
