/** A stope between its walls in cross-section and in plan, drawn from the settings as they are typed. */

import { format } from '../../../ui';
import { bearing, compassPoint, dipping, radians } from '../../../ui/bearings';

export interface WallsSketch {
  azimuth: number;
  dip: readonly [number, number];
  turn: number;
  width: number;
  /** The hanging wall's and the footwall's. */
  overbreak: readonly [number, number];
}

/** In the picture's units. The sketch is not to scale, but a wider stope is drawn wider. */
const [WALL, MIDDLE, CENTRE_Y] = [74, 88, 76];
const drawnWidth = (metres: number) => Math.min(10 + 9 * Math.sqrt(metres), 44);

const points = (...corners: (readonly [number, number])[]) => corners.map((corner) => corner.join()).join(' ');

/** The directions from `from` to `to` degrees, clockwise from the right, as a fan about a point. */
function Fan({ x, y, from, to }: { x: number; y: number; from: number; to: number }) {
  const tip = (degrees: number) => `${x + WALL * Math.cos(radians(degrees))} ${y + WALL * Math.sin(radians(degrees))}`;
  return <path class="fan" d={`M${x} ${y}L${tip(from)}A${WALL} ${WALL} 0 0 1 ${tip(to)}z`} />;
}

function CrossSection({ azimuth, dip, width, overbreak }: WallsSketch) {
  const middle = (dip[0] + dip[1]) / 2;
  const [run, fall] = [WALL * Math.cos(radians(middle)), WALL * Math.sin(radians(middle))];
  const [roof, half, hanging] = [CENTRE_Y - WALL / 2, drawnWidth(width) / 2, middle > 90 ? -1 : 1];
  const top = MIDDLE - run / 2;
  const band = (from: number, to: number) =>
    points([top + from, roof], [top + to, roof], [top + run + to, roof + fall], [top + run + from, roof + fall]);
  const [over, under] = overbreak.map((metres) => Math.min((2 * half * metres) / width, half));
  const wallName = (side: number, name: string, share: number) => (
    <text x={top + run * share + side * (half + 7)} y={roof + fall * share} text-anchor={side > 0 ? 'start' : 'end'}>
      {name}
    </text>
  );
  const [least, most] = dip.map((limit) => dipping(limit, azimuth));
  return (
    <g>
      <text class="title" x={MIDDLE} y={10}>
        Cross section
      </text>
      <text x={10} y={roof - 8} text-anchor="start">
        {compassPoint(azimuth - 90)}
      </text>
      <text x={2 * MIDDLE - 10} y={roof - 8} text-anchor="end">
        {compassPoint(azimuth + 90)}
      </text>
      <polygon class="skin" points={band(hanging * (half + over), -hanging * (half + under))} />
      <polygon class="stope" points={band(-half, half)} />
      <Fan x={top + hanging * half} y={roof} from={dip[0]} to={dip[1]} />
      <path class="measure" d={`M${top - half} ${roof - 7}v5m0 -2.5h${2 * half}m0 -2.5v5`} />
      <text x={top} y={roof - 10}>
        ≥ {format.plain(width)} m
      </text>
      {middle !== 90 && wallName(hanging, 'hanging wall', 0.16)}
      {middle !== 90 && wallName(-hanging, 'footwall', 0.8)}
      <text class="figure" x={MIDDLE} y={130}>
        dip {least === most ? least : `${least} to ${most}`}
      </text>
    </g>
  );
}

function Plan({ azimuth, turn, width }: WallsSketch) {
  const [start, half] = [MIDDLE - WALL / 2, drawnWidth(width) / 2];
  return (
    <g transform={`translate(${2 * MIDDLE} 0)`}>
      <text class="title" x={MIDDLE} y={10}>
        Plan
      </text>
      <rect class="stope" x={start} y={CENTRE_Y - half} width={WALL} height={2 * half} />
      <Fan x={start} y={CENTRE_Y - half} from={-Math.min(turn, 60)} to={Math.min(turn, 60)} />
      <path class="measure" stroke-dasharray="4 3" d={`M${start - 26} ${CENTRE_Y}h${WALL + 62}`} />
      <path class="measure" d={`M${start + WALL + 31} ${CENTRE_Y - 4}l5 4l-5 4`} />
      <text x={start + WALL + 22} y={CENTRE_Y + 15}>
        {bearing(azimuth)}
      </text>
      <text class="figure" x={MIDDLE} y={130}>
        turn up to {format.plain(turn)}°
      </text>
    </g>
  );
}

export function Diagram(sketch: WallsSketch) {
  const { azimuth, dip, turn, width } = sketch;
  const dips = dip.map((limit) => dipping(limit, azimuth)).join(' to ');
  return (
    <svg
      class="walls-diagram wide"
      viewBox={`0 0 ${4 * MIDDLE} 136`}
      role="img"
      aria-label={`A stope at least ${format.plain(width)} m wide, whose walls dip ${dips} and turn up to ${format.plain(turn)}° from a strike of ${bearing(azimuth)}`}
    >
      <CrossSection {...sketch} />
      <Plan {...sketch} />
    </svg>
  );
}
