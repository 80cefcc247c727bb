// A plane vein that is askew to its grid, in sub-cells that are cut to its walls, and a scenario with fitted walls.
import { reaches, SCENARIO, upload } from './support.mjs';

/** The thickness is the true one. `centre` is on its middle plane, and `low` and `high` are its two ends' grades. */
export const VEIN = { azimuth: 35, dip: 60, thickness: 2.4, centre: [400_060, 6_500_050, 530], low: 10, high: 20 };

const radians = (degrees) => (degrees * Math.PI) / 180;
const [SIN, COS, DIP] = [Math.sin(radians(VEIN.azimuth)), Math.cos(radians(VEIN.azimuth)), radians(VEIN.dip)];

/** A point's level distance from the vein's middle plane, to the right of the strike. */
export function offVein([x, y, z]) {
  const [east, north, top] = VEIN.centre;
  return (x - east) * COS - (y - north) * SIN - (top - z) / Math.tan(DIP);
}

/** The easting of the middle plane. */
export function veinEasting(y, z) {
  return VEIN.centre[0] - offVein([VEIN.centre[0], y, z]) / COS;
}

/** `[x, y, z, x size, y size, z size, grade]`: 100 m north by 60 m high, in parent blocks of 5 m. */
export function veinRows() {
  const half = VEIN.thickness / Math.sin(DIP) / COS / 2;
  const rows = [];
  for (let z = 501.25; z < 560; z += 2.5) {
    for (let y = 6_500_001.25; y < 6_500_100; y += 2.5) {
      const [west, east] = [-half, half].map((side) => Math.round(10 * (veinEasting(y, z) + side)) / 10);
      for (let parent = 5 * Math.floor(west / 5); parent < east; parent += 5) {
        const [from, to] = [Math.max(west, parent), Math.min(east, parent + 5)];
        rows.push([(from + to) / 2, y, z, to - from, 2.5, 2.5, y < VEIN.centre[1] ? VEIN.low : VEIN.high]);
      }
    }
  }
  return rows;
}

export function veinCsv() {
  const lines = veinRows().map((row) => row.map((value) => value.toFixed(2)).join());
  return `XC,YC,ZC,XINC,YINC,ZINC,AU\n${lines.join('\n')}\n`;
}

export const WALLED = {
  ...SCENARIO,
  input: { block_size: [5, 5, 5], origin: [400_000, 6_500_000, 500], rotation: 0 },
  strike: VEIN.azimuth,
  zones: [
    {
      name: 'all',
      level_height: 20,
      level_step: 20,
      lengths: [20],
      heights: [20],
      walls: { min_width: 4, max_width: 12, dip: [45, 75], turn: 10 },
      longitudinal_pillar: 5,
      rib_pillar: 0,
      sill_pillar: 0,
    },
  ],
  accesses: [{ name: 'Main shaft', x: 400_010, y: 6_500_070, z: 580, cost_per_m: 1000 }],
};

/** Gives the file's rows. */
export async function openVein(page, scenario = WALLED) {
  await upload(page, { 'vein.csv': veinCsv(), 'scenario.json': JSON.stringify(scenario) });
  await reaches(page, 'ready');
  return veinRows();
}
