// The lines and solids of a mine that is partly dug, which a picture shows but cannot measure.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { Vector3 } from 'three';
import { runnerImport } from 'vite';
import { ROOT } from '../../scripts/lib/shell.mjs';

const { module: growth } = await runnerImport(join(ROOT, 'www/src/scene/growth.ts'));

const period = (advance, rest) => ({
  access_m: 0,
  drifts: [{ level: 1, low_m: 0, high_m: 0, main_crosscut_m: 0, ...advance }],
  crosscuts: [],
  stopes: [],
  ...rest,
});
/** The access is at (40, 30). Stope 1's crosscut has a cost, and stope 2's has none. */
const PERIODS = [
  period({ main_crosscut_m: 15 }),
  period({ main_crosscut_m: 15, low_m: 10, high_m: 30 }, { crosscuts: [{ stope: 1, share: 0.25 }] }),
  period({ low_m: 30, high_m: 30 }, { crosscuts: [{ stope: 1, share: 0.75 }], stopes: [{ stope: 2, share: 0.5 }] }),
];
const tunnel = (kind, plan, stope) => ({
  level: 1,
  kind,
  stope,
  points: plan.split(' ').map((at) => [...at.split(',').map(Number), 0]),
});
const TUNNELS = [
  tunnel('crosscut', '40,30 40,0'),
  tunnel('drive', '0,0 40,0 100,20'),
  tunnel('crosscut', '35,0 35,-8', 1),
  tunnel('crosscut', '100,20 100,25', 2),
];

test('tunnels grow outwards from the access, whichever way the strike is named', () => {
  for (const strike of [new Vector3(1, 0, 0), new Vector3(-1, 0, 0)]) {
    const endsAfter = (done) =>
      TUNNELS.map((whole) => {
        const { points } = growth.tunnelAsDug(
          whole,
          growth.dugIn(PERIODS.slice(0, done)),
          growth.dugIn(PERIODS),
          strike,
        );
        const ends = points.length > 0 ? [points[0], points.at(-1)] : [];
        return ends.map((end) => end.slice(0, 2).map(Math.round)).join(' ');
      });
    assert.deepEqual(endsAfter(0), ['', '', '', '']);
    assert.deepEqual(endsAfter(1), ['40,30 40,15', '', '', '']);
    assert.deepEqual(endsAfter(2), ['40,30 40,0', '30,0 70,10', '35,0 35,-2', '']);
    assert.deepEqual(endsAfter(3), ['40,30 40,0', '0,0 100,20', '35,0 35,-8', '100,20 100,25']);
  }
});

test('a stope that is partly mined keeps its floor, and has that share of its height', () => {
  const { corners } = growth.stopeAsMined({ min: [0, 0, 100], max: [10, 20, 140] }, 0.25);
  assert.deepEqual(
    [corners[0], corners[6]],
    [
      [0, 0, 100],
      [10, 20, 110],
    ],
  );
});
