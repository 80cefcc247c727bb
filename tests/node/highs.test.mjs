// Other solvers, given the exported MPS file, reach the optimum that Stopewise proves.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import loadGlpk from 'glpk-wasm';
import loadHighs from 'highs';

const COMMAND = fileURLToPath(new URL('../../lib/command.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'stopewise-'));
after(() => rmSync(folder, { recursive: true }));
const highs = await loadHighs();

/** 6 by 10 by 8 blocks, with four realisations and a steep contact between two zones. */
function model(seed) {
  let state = seed;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const rows = ['x,y,z,zone,au_1,au_2,au_3,au_4'];
  for (let cell = 0; cell < 480; cell++) {
    const [i, j, k] = [cell % 6, Math.floor(cell / 6) % 10, Math.floor(cell / 60)];
    const trend = 7 * random();
    const grades = [1, 2, 3, 4].map(() => (2 * trend * random()).toFixed(2));
    rows.push([10 * i, 10 * j, 10 * k, i + k / 4 < 3.5 ? 'west' : 'east', ...grades].join(','));
  }
  return rows.join('\n');
}

const zone = (name, height, [longitudinal_pillar, rib_pillar, sill_pillar]) => ({
  ...{ name, level_height: height, level_step: 10, widths: [10, 20], lengths: [20, 30], heights: [height - 10, height] },
  ...{ longitudinal_pillar, rib_pillar, sill_pillar },
});
// Few shapes, because HiGHS is slow on stopes that exclude each other pair by pair.
const fitted = (cuboids) => ({
  ...{ ...cuboids, lengths: [30], heights: [cuboids.level_height] },
  walls: { min_width: 15, max_width: 30, dip: [50, 90], turn: 0, step: 5 },
});
const economics = { price: 40, price_unit: 'g', recovery: 0.9, mining_cost: 90, processing_cost: 20, drift_cost: 4000 };
const base = {
  version: 1,
  grade_unit: 'g/t',
  density: 2.8,
  strike: 'y',
  economics,
  zones: [zone('west', 20, [10, 10, 20]), zone('east', 30, [20, 0, 10])],
  accesses: [
    { name: 'A', x: -40, y: 22, z: 150, cost_per_m: 9000, hoisting_capacity: 150e3 },
    { name: 'B', x: 90, y: 85, z: 140, cost_per_m: 14000 },
  ],
  penalties: { hoisting: 1, development: 3, processing: 4, metal: 0.1 },
};
const costed = { ...economics, crosscut_cost: 6000 };
/** It stands in the ore. */
const inside = { name: 'C', x: 22, y: 48, z: 150, cost_per_m: 3000, pillar: 12 };
const cases = {
  'pillars, contacts and a choice of access': base,
  'a cut-off and binding capacities': {
    ...base,
    economics: { ...economics, cutoff: 2 },
    capacities: { processing: 80e3, development: 140 },
  },
  'a risk weight, dilution, crosscuts and a ramp': {
    ...base,
    strike: 'x',
    economics: { ...economics, level_cost: 1e5, crosscut_cost: 2000 },
    mining: { overbreak: 0.4, dilution_grade: 1, recovery: 0.95 },
    accesses: [base.accesses[0], { ...base.accesses[1], cost_per_m: 1500, gradient: 0.14 }],
    risk: { weight: 1.5, tail: 0.4 },
  },
  'a risk weight with firm capacities': {
    ...base,
    capacities: { processing: 80e3, development: 140 },
    penalties: { processing: 0.5, development: 0.5, metal: 0.1 },
    risk: { weight: 1.5, tail: 0.4, firm_capacities: true },
  },
  'the fitted stopes that the search held': { ...base, strike: 15, zones: base.zones.map(fitted), accesses: [base.accesses[1]] },
  'fitted stopes beside cuboids, and a capacity': {
    ...base,
    zones: [fitted(base.zones[0]), { ...base.zones[1], shapes: [[20, 30, 30]] }],
    accesses: [base.accesses[0]],
  },
  'costed routes and an access pillar': { ...base, economics: costed, accesses: [inside, base.accesses[1]] },
  'a locked stope and a forced level': {
    ...base,
    choices: {
      locked_stopes: [{ zone: 'west', min: [-5, 25, 5], max: [5, 45, 15] }],
      forced_levels: [{ zone: 'east', floor: 55 }],
    },
  },
  'fitted stopes, costed routes, an access pillar and a forced level': {
    ...base,
    economics: costed,
    zones: base.zones.map(fitted),
    accesses: [inside],
    choices: { forced_levels: [{ zone: 'west', floor: 15 }] },
  },
};

/** Runs the command on a scenario and a seeded model. */
function commandOn(scenario, seed) {
  const files = [join(folder, 'model.csv'), '--scenario', join(folder, 'scenario.json')];
  writeFileSync(files[0], model(seed + 12345));
  writeFileSync(files[2], JSON.stringify(scenario));
  return (...args) => execFileSync(process.execPath, [COMMAND, ...args, ...files], { maxBuffer: 1e8, stdio: 'pipe' });
}

for (const [seed, [name, scenario]] of Object.entries(cases).entries()) {
  test(`HiGHS reaches the same optimum with ${name}`, () => {
    const stopewise = commandOn(scenario, seed);
    // A search to a gap holds fewer stopes.
    const hasWalls = scenario.zones.some((zone) => zone.walls);
    const gap = ['--gap', hasWalls ? '0.005' : '0'];
    const ours = JSON.parse(stopewise('solve', ...gap, '--json'));
    assert.ok((hasWalls || ours.status === 'optimal') && new Set(ours.stopes.map((stope) => stope.zone)).size === 2);

    const data = stopewise('export-mps', ...gap);
    assert.equal(data.includes('ONLY THE FITTED STOPES THAT THE SEARCH HELD'), hasWalls);
    const theirs = highs.withModel({ format: 'mps', data }, (peer) => {
      peer.options.set({ output_flag: false, mip_rel_gap: 0, time_limit: 60 });
      peer.run();
      return peer.getObjectiveValue();
    });
    const noise = 1e-6 * ours.objective;
    assert.ok(theirs > ours.objective - noise && theirs < ours.bound + noise, `${theirs} against ${ours.objective}`);
  });
}

test('GLPK reads the minimised form, and reaches the negated optimum', async () => {
  const FREE_MPS = 2;
  const OPTIMAL = 5;
  const stopewise = commandOn({ ...base, zones: [base.zones[0], { name: 'east', mineable: false }] }, 0);
  const ours = JSON.parse(stopewise('solve', '--gap', '0', '--json'));

  const home = dirname(createRequire(import.meta.url).resolve('glpk-wasm'));
  const glpk = await loadGlpk({ wasmBinary: readFileSync(join(home, 'glpk.all.wasm')), print() {} });
  glpk.FS.writeFile('model.mps', stopewise('export-mps', '--minimise'));
  const [problem, name] = [glpk._glp_create_prob(), glpk._malloc(16)];
  glpk.stringToUTF8('model.mps', name, 16);
  assert.equal(glpk._glp_read_mps(problem, FREE_MPS, 0, name), 0);
  assert.deepEqual([glpk._glp_simplex(problem, 0), glpk._glp_intopt(problem, 0)], [0, 0]);
  assert.equal(glpk._glp_mip_status(problem), OPTIMAL);
  assert.ok(ours.objective > 0 && Math.abs(glpk._glp_mip_obj_val(problem) + ours.objective) < 1e-6 * ours.objective);
});
