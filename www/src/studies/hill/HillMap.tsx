/** The hill as a coloured table of buttons, so that it reads aloud and works by the keyboard. */

import { interpolateViridis } from 'd3-scale-chromatic';
import { Color } from 'three';
import { extent } from '../../charts';
import type { HillCell } from '../../core';
import { yearlyRate } from '../../panels/schedule/words';
import { format } from '../../ui';
import { cellLabel, type FoundHill } from './cells';

export type Height = 'npv' | 'downside';

/** Above this luminance, black text has more contrast than white. Either way it has 4.5 to 1. */
const LIGHT = 0.179;
const MOVES: Partial<Record<string, [right: number, up: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

function paint(share: number) {
  const background = interpolateViridis(share);
  const { r, g, b } = new Color(background);
  return { background, color: 0.2126 * r + 0.7152 * g + 0.0722 * b > LIGHT ? 'black' : 'white' };
}

interface HillMapProps {
  hill: FoundHill;
  height: Height;
  shown: HillCell | undefined;
  onOpen: (cell: HillCell) => void;
}

export function HillMap({ hill, height, shown, onOpen }: HillMapProps) {
  const { cutoffs, rates, cells, setting } = hill;
  const heightOf = (cell: HillCell) => (height === 'npv' ? cell.schedule?.npv.mean : cell.downside) ?? NaN;
  const [low, high] = extent(cells.map(heightOf));
  const best = cells[(height === 'npv' ? hill.best : hill.best_downside) ?? -1];
  const cellAt = (column: number, row: number) =>
    cells.find(({ cutoff, rate }) => cutoff === cutoffs[column] && rate === rates[row]);

  const button = (column: number, row: number) => {
    const cell = cellAt(column, row);
    if (!cell) return <span class="muted">not run</span>;
    const value = heightOf(cell);
    const isClose = height === 'npv' && cell !== best && cell.from_best?.significant === false;
    const [mark, meaning] = cell === best ? ['★ ', ', the highest'] : isClose ? ['☆ ', ', may be as good'] : ['', ''];
    const text = Number.isNaN(value) ? 'none' : format.money(value);
    const onKeyDown = (event: KeyboardEvent) => {
      const [right, up] = MOVES[event.key] ?? [];
      if (right === undefined || up === undefined) return;
      event.preventDefault();
      document.getElementById(`hill-${column + right}-${row + up}`)?.focus();
    };
    return (
      <button
        id={`hill-${column}-${row}`}
        type="button"
        style={Number.isNaN(value) ? undefined : paint((value - low) / (high - low))}
        aria-label={`${text}${meaning}: ${cellLabel(hill, cell)}`}
        aria-pressed={cell === shown}
        tabIndex={cell === (shown ?? cells[0]) ? 0 : -1}
        onClick={() => onOpen(cell)}
        onKeyDown={onKeyDown}
      >
        {mark}
        {text}
      </button>
    );
  };

  return (
    <div class="hill">
      <table aria-label={`${height === 'npv' ? 'NPV' : 'Downside'} by stope cut-off and mining rate`}>
        <thead>
          <tr>
            <td />
            <th scope="colgroup" colSpan={cutoffs.length}>
              {setting.name}, {format.unit(setting.unit)}
            </th>
          </tr>
          <tr>
            <th scope="col">Rate a&nbsp;year</th>
            {cutoffs.map((cutoff) => (
              <th key={cutoff} scope="col">
                {format.plain(cutoff)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...rates.entries()].reverse().map(([row, rate]) => (
            <tr key={rate}>
              <th scope="row" aria-label={yearlyRate(rate)}>
                {format.tonnes(rate, format.plain)}
              </th>
              {cutoffs.map((cutoff, column) => (
                <td key={cutoff} style={{ width: `${100 / cutoffs.length}%` }}>
                  {button(column, row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
