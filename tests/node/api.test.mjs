// The JavaScript API, as built in lib/.
import assert from 'node:assert/strict';
import { syncBuiltinESMExports } from 'node:module';
import { test } from 'node:test';
import threads from 'node:worker_threads';
import DxfParser from 'dxf-parser';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { Model, StopewiseError, example, solve } from '../../lib/index.js';

const tiny = await example('tiny');

/** Until the test ends, the first search of each new `Model` waits at its first progress for its signal. */
function holdUntilStop(t) {
  const { Worker } = threads;
  const execArgv = ['--import', new URL('holding.mjs', import.meta.url).href];
  const use = (own) => Object.assign(threads, { Worker: own }) && syncBuiltinESMExports();
  use(function (url) {
    return new Worker(url, { execArgv });
  });
  t.after(() => use(Worker));
}

test('a model is inspected, and solved again at another price', async () => {
  const model = new Model(tiny.model);
  assert.equal((await model.inspect()).rows, 36);
  const base = await model.solve(tiny.scenario);
  const cheap = await model.solve({ ...tiny.scenario, economics: { ...tiny.scenario.economics, price: 1 } });
  assert.deepEqual([base.status, base.objective > 0, cheap.objective, cheap.access], ['optimal', true, 0, null]);
  assert.equal((await model.compare(tiny.scenario)).designs[0].method, 'stochastic');
  model.close();
  assert.equal((await model.solve(tiny.scenario)).objective, base.objective);
});

test('a refusal names its cause', async () => {
  const cases = [
    [tiny.model, { ...tiny.scenario, capacities: { processing: NaN } }, {}, /capacities\.processing/],
    [tiny.model, tiny.scenario, { timeLimit: 1 }, /timeLimit/],
    [tiny.model, tiny.scenario, { gap: 2 }, /gap/],
    [tiny.model, tiny.scenario, { workers: 0 }, /workers/],
    ['absent.csv', tiny.scenario, {}, /absent\.csv/],
    [[], tiny.scenario, {}, /no block model/],
    [{ text: 'x,y,z' }, tiny.scenario, {}, /a path/],
  ];
  for (const [files, scenario, options, message] of cases) {
    await assert.rejects(solve(files, scenario, options), (error) => {
      assert.ok(error instanceof StopewiseError && error.kind === 'input', error);
      assert.match(error.message, message);
      return error.problems.length > 0;
    });
  }
});

test('a signal stops the search, which keeps its best layout', async (t) => {
  const { model, scenario } = await example('lode-small');
  holdUntilStop(t);
  await assert.rejects(solve(model, scenario, { signal: AbortSignal.abort() }), { kind: 'stopped' });
  const stop = new AbortController();
  const onProgress = () => stop.abort();
  const result = await solve(model, scenario, { gap: 0, signal: stop.signal, onProgress, workers: 2 });
  assert.ok(result.status === 'stopped' && result.stopes.length > 0 && result.bound > result.objective);
});

test('an independent reader finds each stope and drive in the DXF, on its level’s layer', async () => {
  const model = new Model(tiny.model);
  const result = await model.solve(tiny.scenario);
  const text = Buffer.from(await model.download('dxf', tiny.scenario, result)).toString();
  const { entities, tables } = new DxfParser().parseSync(text);
  const point = ({ x, y, z }) => [x, y, z];
  const ofType = (wanted) =>
    entities.filter(({ type }) => type === wanted).map(({ layer, vertices }) => [layer, vertices.map(point)]);
  assert.ok(result.stopes.length > 1);
  assert.deepEqual(
    ofType('POLYLINE').map(([layer, points]) => [layer, points.length, points[0], points[6]]),
    result.stopes.map(({ level, min, max }) => [`LEVEL_0${level}_STOPES`, 8 + 12, min, max]),
  );
  const shaft = result.accesses.find(({ chosen }) => chosen);
  const written = (place) => place.map((metres) => Number(metres.toFixed(6)));
  const pieces = (layer, line) => line.slice(1).map((end, index) => [layer, [line[index], end].map(written)]);
  const drives = result.development.flatMap(({ level, points }) => pieces(`LEVEL_0${level}_DEVELOPMENT`, points));
  assert.deepEqual(ofType('LINE'), [...drives, ...pieces('ACCESS', shaft.points)]);
  assert.ok(entities.every(({ layer }) => layer in tables.layer.layers));
});

test('an independent reader finds each fitted stope’s twelve triangles among the 3DFACEs', async () => {
  const { model: file, scenario } = await example('narrow-vein');
  const model = new Model(file);
  const result = await model.solve(scenario, { gap: 0.05 });
  const text = Buffer.from(await model.download('dxf-faces', scenario, result)).toString();
  const { entities } = new DxfParser().parseSync(text);
  const faces = entities.filter(({ type }) => type === '3DFACE');
  assert.ok(result.stopes.length > 10 && entities.every(({ type }) => type !== 'POLYLINE'));
  assert.equal(faces.length, 12 * result.stopes.length);
  const place = (point) => point.map((metres) => Math.round(metres * 1e6)).join();
  result.stopes.forEach(({ level, corners }, index) => {
    const own = faces.slice(12 * index, 12 * index + 12);
    const points = own.flatMap(({ vertices }) => vertices.slice(0, 3).map(({ x, y, z }) => place([x, y, z])));
    assert.deepEqual(new Set(points), new Set(corners.map(place)));
    assert.ok(own.every(({ layer }) => layer === `LEVEL_0${level}_STOPES`));
  });
});

test('three.js names each stope and drive in the OBJ', async () => {
  const model = new Model(tiny.model);
  const result = await model.solve(tiny.scenario);
  const { children } = new OBJLoader().parse(
    Buffer.from(await model.download('obj', tiny.scenario, result)).toString(),
  );
  assert.deepEqual(
    children.map(({ name, type }) => `${type} ${name}`),
    ['Mesh stope_1', 'Mesh stope_2', 'LineSegments development_1', 'LineSegments development_2', 'LineSegments access'],
  );
});

test('a mesh is given with the model, and named by the scenario', async () => {
  const sheet = 'v -1e6 -1e6 0\nv 1e6 -1e6 0\nv 0 1e8 0\nf 1 2 3\n'.replaceAll(' 0\n', ' 1234\n');
  const topo = { name: 'topo.obj', bytes: new TextEncoder().encode(sheet) };
  const scenario = { ...tiny.scenario, site: { surface: { file: 'survey/topo.obj' } } };
  assert.equal((await solve([tiny.model, topo], scenario)).accesses[0].top[2], 1234);
  await assert.rejects(solve(tiny.model, scenario), /site\.surface\.file/);
});

test('a cell of the hill of value is a whole result, with its workbook', async () => {
  const model = new Model(tiny.model);
  const steps = new Set();
  const options = { cutoffs: [2, 5.2], rates: [10_000], onProgress: ({ label }) => steps.add(label) };
  const { cells, designs } = await model.hill(tiny.scenario, options);
  assert.deepEqual([designs.map(({ stopes }) => stopes.length), steps.size], [[2, 1], 5]);
  const { scenario, design, schedule } = cells[1];
  assert.deepEqual((await model.schedule(scenario, designs[design])).npv, schedule.npv);
  const workbook = await model.download('workbook', scenario, designs[design], schedule);
  assert.equal(Buffer.from(workbook.subarray(0, 2)).toString(), 'PK');
  await assert.rejects(model.download('periods', scenario, designs[0], schedule), /another design/);
  await assert.rejects(model.hill(tiny.scenario, { rate: 1 }), { kind: 'input' });
});

test('a report takes its heading and its studies, and a problem has a label', async () => {
  const model = new Model(tiny.model);
  const scenario = { ...tiny.scenario, report: { title: 'Old', date: 'March' } };
  const [result, comparison] = [await model.solve(scenario), await model.compare(scenario)];
  const options = { title: 'A & B', currency: 'CAD', studies: [comparison], assumed: ['density'] };
  const report = Buffer.from(await model.download('report', scenario, result, undefined, options)).toString();
  for (const words of ['<h1>A &#38; B', 'March', '<dd>CAD ', 'Slice, best', 't/m³ (assumed)'])
    assert.ok(report.includes(words), words);
  await assert.rejects(model.download('report', scenario, result, undefined, { titel: '' }), /no option "titel"/);
  const { problems } = await model.solve({ ...scenario, accesses: [{ ...scenario.accesses[0], x: 'a' }] }).catch((e) => e);
  assert.deepEqual([problems[0].field, problems[0].label], ['accesses[0].x', 'Access "South shaft": easting']);
});

test('a design is scheduled with progress, and a signal keeps the best schedule', async (t) => {
  const { model: file, scenario } = await example('vein');
  const model = new Model(file);
  const design = await model.solve(scenario, { gap: 0.05 });
  const first = await model.schedule(scenario, design);
  assert.ok(first.gap <= 0.01 && first.assumed.some(({ field }) => field === 'schedule.mining_rate'));
  const stop = new AbortController();
  holdUntilStop(t);
  const held = new Model(file);
  t.after(() => held.close());
  const stopped = await held.schedule(scenario, design, { gap: 0, signal: stop.signal, onProgress: () => stop.abort() });
  assert.ok(stopped.status === 'stopped' && stopped.objective <= first.bound && stopped.bound >= first.objective);
  await assert.rejects(model.schedule({ ...scenario, schedule: { mining_rate: 1 } }, design), /schedule\.mining_rate.*life/);
  await assert.rejects(model.schedule(scenario, design, { workers: 2 }), /workers/);
  model.close();
});
