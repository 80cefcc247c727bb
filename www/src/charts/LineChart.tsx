import { plain } from '../ui/format';
import { type Axis, Clipped, extent, Marker, Plot, type Scale, seriesColour } from './Plot';

export interface Series {
  name: string;
  points: readonly (readonly [x: number, y: number])[];
  colour?: string;
  dashed?: boolean;
  /** Holds each value until the next point, and marks the last. */
  stepped?: boolean;
  dots?: boolean;
  /** Reads against the right-hand axis. */
  right?: boolean;
}

interface LineChartProps {
  label: string;
  series: readonly Series[];
  /** An axis with no domain fits the points. */
  x: Partial<Axis>;
  y: Partial<Axis>;
  y2?: Partial<Axis>;
  height?: number;
  marker?: { at: number; label: string };
}

function path({ points, stepped }: Series, x: Scale, y: Scale): string {
  const finite = points.filter((point) => point.every(Number.isFinite));
  return finite
    .map(([a, b], index) => (index === 0 ? `M${x(a)} ${y(b)}` : stepped ? `H${x(a)}V${y(b)}` : `L${x(a)} ${y(b)}`))
    .join('');
}

export function LineChart({ label, series, x, y, y2, height, marker }: LineChartProps) {
  const lines = series.map((line, index) => ({ ...line, colour: line.colour ?? seriesColour(index) }));
  const heights = (right: boolean) =>
    extent(
      lines.filter((line) => Boolean(line.right) === right).flatMap((line) => line.points.map((point) => point[1])),
    );
  return (
    <Plot
      label={label}
      height={height}
      x={{ domain: extent(lines.flatMap((line) => line.points.map((point) => point[0]))), ...x }}
      y={{ domain: heights(false), ...y }}
      y2={y2 && { domain: heights(true), ...y2 }}
      keys={
        lines.length > 1
          ? lines.map(({ name, colour, dashed }) => ({ name, colour, shape: dashed ? 'dashed' : 'line' }))
          : undefined
      }
    >
      {(across, left, right) => (
        <Clipped x={across} y={left}>
          {lines.map((line) => {
            const up = line.right ? right : left;
            const format = (line.right ? y2 : y)?.format ?? plain;
            return (
              <g key={line.name} style={{ color: line.colour }}>
                <path class={`line ${line.dashed ? 'dashed' : ''}`} d={path(line, across, up)} />
                {line.points.map(([a, b], index) => (
                  <circle
                    key={index}
                    class={line.dots || (line.stepped && index === line.points.length - 1) ? 'point' : 'point on-hover'}
                    cx={across(a)}
                    cy={up(b)}
                    r={3.5}
                  >
                    <title>{`${line.name} at ${(x.format ?? plain)(a)}: ${format(b)}`}</title>
                  </circle>
                ))}
              </g>
            );
          })}
          {marker && <Marker {...marker} x={across} y={left} />}
        </Clipped>
      )}
    </Plot>
  );
}
