/** The frame of every chart: it fills its container's width, and draws the axes and the key. */

import { scaleLinear, type ScaleLinear } from 'd3-scale';
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { plain } from '../ui/format';

export type Scale = ScaleLinear<number, number>;

export interface Axis {
  domain: readonly [number, number];
  title?: string;
  format?: (value: number) => string;
  /** Where the ticks of an x axis go, in place of round numbers. */
  ticks?: readonly number[];
  /** Draws no ticks, for rows of categories. */
  hidden?: boolean;
}

export interface KeyEntry {
  name: string;
  colour: string;
  shape?: 'line' | 'dashed' | 'dot' | 'diamond' | 'square';
}

export interface PlotProps {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  height?: number;
  x: Axis;
  y: Axis;
  /** A second vertical axis, on the right. */
  y2?: Axis;
  /** Room for the labels on the left. */
  left?: number;
  keys?: readonly KeyEntry[];
  children: (x: Scale, y: Scale, y2: Scale) => ComponentChildren;
}

/** About the pixels that a digit or a capital of a label takes. A currency's code makes labels longer. */
export const LETTER_WIDTH = 7.2;

/** Colour-blind-safe colours for series, which follow the theme. */
export function seriesColour(index: number): string {
  return `var(--series-${(index % 6) + 1})`;
}

/** The lowest and highest finite value, moved apart if they are one. */
export function extent(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return [0, 1];
  const margin = high - low > 1e-9 * Math.abs(high) ? 0 : Math.abs(high) * 0.05 || 1;
  return [low === 0 ? 0 : low - margin, high + margin];
}

export function Key({ entries }: { entries: readonly KeyEntry[] }) {
  return (
    <ul class="key">
      {entries.map(({ name, colour, shape = 'line' }) => (
        <li key={name}>
          <i class={shape} style={{ color: colour }} />
          {name}
        </li>
      ))}
    </ul>
  );
}

function useWidth() {
  const element = useRef<HTMLElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => setWidth(element.current?.clientWidth ?? 0));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return [element, width] as const;
}

export function Plot({ label, height = 190, x, y, y2, left: least = y.hidden ? 22 : 56, keys, children }: PlotProps) {
  const [figure, width] = useWidth();
  const [top, right, bottom] = [y.title ? 24 : 8, width - (y2 ? 40 : 22), height - (x.title ? 38 : 22)];
  const rows = Math.max(2, (bottom - top) / 40);
  const upright = (axis: Axis) =>
    axis.hidden ? scaleLinear(axis.domain, [bottom, top]) : scaleLinear(axis.domain, [bottom, top]).nice(rows);
  const [up, upRight] = [upright(y), upright(y2 ?? y)];
  const labels = y.hidden ? [] : up.ticks(rows).map((tick) => (y.format ?? plain)(tick));
  const left = Math.max(least, ...labels.map(({ length }) => (length + 0.5) * LETTER_WIDTH));
  const columns = Math.max(2, (right - left) / 90);
  const across = scaleLinear(x.domain, [left, right]).nice(columns);
  return (
    <figure class="plot" ref={figure}>
      <svg role="img" aria-label={label} width="100%" height={height}>
        {width > 0 && (
          <>
            {!y.hidden &&
              up.ticks(rows).map((tick) => (
                <g key={tick} transform={`translate(0 ${up(tick)})`}>
                  <line class="grid" x1={left} x2={right} />
                  <text x={left - 7} dy="0.32em" text-anchor="end">
                    {(y.format ?? plain)(tick)}
                  </text>
                </g>
              ))}
            {y2 &&
              upRight.ticks(rows).map((tick) => (
                <text key={tick} x={right + 7} y={upRight(tick)} dy="0.32em">
                  {(y2.format ?? plain)(tick)}
                </text>
              ))}
            {(x.ticks ?? across.ticks(columns)).map((tick) => (
              <g key={tick} transform={`translate(${across(tick)} ${bottom})`}>
                <line class="axis" y2={4} />
                <text y={16} text-anchor="middle">
                  {(x.format ?? plain)(tick)}
                </text>
              </g>
            ))}
            <line class="axis" x1={left} x2={right} y1={bottom} y2={bottom} />
            {x.title && (
              <text x={(left + right) / 2} y={height - 4} text-anchor="middle">
                {x.title}
              </text>
            )}
            {y.title && <text y={11}>{y.title}</text>}
            {y2?.title && (
              <text x={width} y={11} text-anchor="end">
                {y2.title}
              </text>
            )}
            {children(across, up, upRight)}
          </>
        )}
      </svg>
      {keys && <Key entries={keys} />}
    </figure>
  );
}

/** Cuts off whatever runs out of the axes' range, but for the room that a dot on the edge needs. */
export function Clipped({ x, y, children }: { x: Scale; y: Scale; children: ComponentChildren }) {
  const [[left, right], [bottom, top]] = [x.range(), y.range()];
  const box = { x: left - 4, y: top - 4, width: right - left + 8, height: bottom - top + 8 };
  return (
    <svg {...box} viewBox={Object.values(box).join(' ')}>
      {children}
    </svg>
  );
}

/** A labelled upright line across a plot, if it falls inside it. */
export function Marker({ at, label, x, y }: { at: number; label: string; x: Scale; y: Scale }) {
  const [[left, right], [bottom, top], place] = [x.range(), y.range(), x(at)];
  if (place < left || place > right) return null;
  const flipped = place > (left + right) / 2;
  return (
    <g class="marker" transform={`translate(${place} 0)`}>
      <line y1={top} y2={bottom} />
      <text x={flipped ? -5 : 5} y={top + 10} text-anchor={flipped ? 'end' : 'start'}>
        {label}
      </text>
    </g>
  );
}
