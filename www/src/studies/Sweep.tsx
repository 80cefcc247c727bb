import { signal } from '@preact/signals';
import { useEffect, useState } from 'preact/hooks';
import { extent, Plot, seriesColour } from '../charts';
import type { Setting, StudyRun } from '../core';
import { type FigureKey, figuresOf, profileOf, ticksOf } from '../panels/results/figures';
import { realisationsOf } from '../panels/results/words';
import { client } from '../state/client';
import { labelOf } from '../state/labels';
import { isTree } from '../state/paths';
import { isOfSchedule, scenario } from '../state/workspace';
import { type Choice, format, NumberField, Section, Segmented, SelectField, type Typed } from '../ui';
import { AssumedUncertainty, Launcher } from './Frame';
import { chartedFigure } from './Profiles';
import { RankingChoice, rankingOf } from './Ranking';
import { RunPoint } from './RunPoint';
import { isLike, runLabel, Runs, type Series, seriesOf } from './Runs';
import { open, opened, runStudy } from './state';

interface Range {
  from: Typed;
  to: Typed;
  steps: Typed;
}

const [USUAL_STEPS, MOST_STEPS] = [9, 50];
const NO_RANGE: Range = { from: null, to: null, steps: null };
/** What the user has typed for each setting. */
const ranges = signal<Partial<Record<string, Range>>>({});

/** They change the NPV alone, so a sweep of one is always ranked by it. */
const SCHEDULE_SETTINGS = (
  [
    ['discount_rate', '%'],
    ['mining_rate', 't/year'],
    ['development_rate', 'm/year'],
    ['initial_capital', '$'],
    ['fixed_cost', '$/year'],
  ] as const
).map(([key, unit]): Setting => ({
  path: `schedule.${key}`,
  name: labelOf(`schedule.${key}`),
  unit,
  is_share: unit === '%',
}));

/** Penalties are tried by orders of magnitude, as in the paper. */
function isPenalty(path: string): boolean {
  return path.startsWith('penalties.');
}

function errorsOf({ from, to, steps }: Range): Partial<Record<keyof Range, string>> {
  const needed = [from, to, steps].some((value) => value !== null);
  const end = (value: Typed) => (needed && typeof value !== 'number' ? 'Give both ends.' : undefined);
  const counts = steps === null || (Number.isInteger(steps) && Number(steps) >= 2 && Number(steps) <= MOST_STEPS);
  return {
    from: end(from),
    to: end(to) ?? (needed && from === to ? 'Give two different ends.' : undefined),
    steps: counts ? undefined : `From 2 to ${MOST_STEPS}.`,
  };
}

/** None leaves the choice to the core. */
function valuesOf({ from, to, steps }: Range, path: string): number[] {
  if (typeof from !== 'number' || typeof to !== 'number') return [];
  const [low, high, length] = [Math.min(from, to), Math.max(from, to), Number(steps ?? USUAL_STEPS)];
  const at = (share: number) => (isPenalty(path) && low > 0 ? low * (high / low) ** share : low + (high - low) * share);
  return Array.from({ length }, (_, step) => Number(at(step / (length - 1)).toPrecision(12)));
}

function Chart({ result: { runs, base }, setting }: { result: Series; setting: Setting }) {
  const figures = figuresOf(base.scenario);
  const [prefersNpv, setPrefersNpv] = useState(true);
  const [isNpv, byRank] = [prefersNpv && base.schedule != null, isPenalty(setting.path)];
  const figure = isNpv ? { ...figures.profit, name: 'NPV' } : figures[chartedFigure.value];
  const choices: Choice<FigureKey | 'npv'>[] = Object.values(figures).map(({ key, name }) => [key, name]);
  if (base.schedule) choices.unshift(['npv', 'NPV']);
  const choose = (key: FigureKey | 'npv') => {
    setPrefersNpv(key === 'npv');
    if (key !== 'npv') chartedFigure.value = key;
  };
  const choice = <Segmented label="Figure" value={isNpv ? 'npv' : figure.key} choices={choices} onChange={choose} />;
  const points = runs.map((run, rank) => ({
    run,
    at: byRank ? rank : (run.value ?? 0),
    ...((isNpv && run.schedule?.npv) || profileOf(run.solution, figure)),
  }));
  const tick = (at: number) => {
    const value = byRank ? runs[at]?.value : at;
    const shown = (value ?? 0) * (setting.is_share ? 100 : 1);
    return shown < 1e5 ? format.plain(shown) : format.compact(shown, format.plain);
  };
  const isHollow = (run: StudyRun) =>
    figure.key === 'profit' &&
    !((isNpv && run.difference.npv) || run.difference.profit).significant &&
    !isLike(base, run);
  const keys = [
    { name: 'Mean', colour: seriesColour(0) },
    ...(base.solution.risk.realisations > 1
      ? [
          {
            name: `P10 to P90 of ${realisationsOf(base.solution.risk)}`,
            colour: 'var(--study-band)',
            shape: 'square' as const,
          },
        ]
      : []),
    ...(runs.some(isHollow) ? [{ name: '○ Not significant', colour: 'transparent' }] : []),
  ];
  return (
    <Section title={`${figure.name} by ${setting.name.charAt(0).toLowerCase()}${setting.name.slice(1)}`} aside={choice}>
      <AssumedUncertainty risk={base.solution.risk} />
      <Plot
        label={`${figure.name} at each value of ${setting.name}`}
        height={210}
        x={{
          domain: extent(points.map(({ at }) => at)),
          format: tick,
          title: setting.unit ? `${setting.name}, ${format.unit(setting.unit)}` : setting.name,
          ticks: byRank ? points.map(({ at }) => at) : undefined,
        }}
        y={{ domain: extent(points.flatMap(({ p10, mean, p90 }) => [p10, mean, p90])), format: ticksOf(figure) }}
        keys={keys}
      >
        {(x, y) => {
          const trace = (key: 'p10' | 'mean' | 'p90') => points.map((point) => `${x(point.at)},${y(point[key])}`);
          return (
            <g style={{ color: seriesColour(0) }}>
              <polygon class="study-band" points={[...trace('p10'), ...trace('p90').reverse()].join(' ')} />
              <polyline class="line" points={trace('mean').join(' ')} />
              {points.map(({ run, at, mean }, index) => (
                <RunPoint
                  key={index}
                  run={run}
                  x={x(at)}
                  y={y(mean)}
                  hollow={isHollow(run)}
                  text={figure.print(mean)}
                />
              ))}
            </g>
          );
        }}
      </Plot>
    </Section>
  );
}

/** Kept as they were while the scenario has a problem. */
function useSettings(): Setting[] {
  const [settings, setSettings] = useState<Setting[]>([]);
  const current = scenario.value;
  useEffect(
    () => void client.request('sweep_settings', { scenario: current ?? {} }).then(setSettings, () => undefined),
    [current],
  );
  return settings;
}

/** Every other number that a sweep can change, such as one zone's pillar or one shaft's northing. */
function numericFields(node: unknown, path = ''): string[] {
  if (typeof node === 'number') return [path];
  if (Array.isArray(node))
    return node.flatMap((item, index) =>
      isTree(item) && !Array.isArray(item) ? numericFields(item, `${path}[${index}]`) : [],
    );
  const fields = isTree(node) ? Object.entries(node).filter(([key]) => key !== 'version' && key !== 'input') : [];
  return fields.flatMap(([key, child]) => numericFields(child, path ? `${path}.${key}` : key));
}

export function Sweep() {
  const [found, settings] = [seriesOf('sweep'), [...useSettings(), ...SCHEDULE_SETTINGS]];
  const swept = found?.result.runs[0]?.setting;
  const path = opened.value.subject ?? swept?.path ?? 'economics.price';
  // One zone's or access's setting has the unit of them all.
  const chosen = settings.find((setting) => [path, path.replace(/\[\d+]/, '[*]')].includes(setting.path));
  const range = ranges.value[path] ?? NO_RANGE;
  const errors = errorsOf(range);
  const field = (key: keyof Range) => ({
    value: range[key],
    error: errors[key],
    onChange: (value: Typed) => (ranges.value = { ...ranges.value, [path]: { ...range, [key]: value } }),
  });
  const end = { unit: chosen?.unit, percent: chosen?.is_share, placeholder: 'auto' };
  const paths = new Set([...settings.map((setting) => setting.path), ...numericFields(scenario.value), path]);
  const choices = [...paths].map(
    (choice) =>
      [choice, settings.find((setting) => setting.path === choice)?.name ?? labelOf(choice, scenario.value)] as const,
  );
  const ranking = isOfSchedule(path) ? 'npv' : rankingOf('sweep');
  const run = () => runStudy({ kind: 'sweep', setting: path, values: valuesOf(range, path), rank_by: ranking });
  return (
    <>
      <Launcher
        kind="sweep"
        title="Sweep one setting"
        help={
          isOfSchedule(path)
            ? 'The design is scheduled again at each value. The other rates and costs stay as they are.'
            : 'The mine is designed again at each value.'
        }
        action="Sweep"
        run={Object.values(errors).some(Boolean) ? null : run}
      >
        <div class="fields sweep-fields">
          <SelectField
            label="Setting"
            value={path}
            choices={choices}
            onChange={(next) => open('sweep', next, opened.value.ranking)}
          />
          <NumberField label="From" {...end} {...field('from')} />
          <NumberField label="To" {...end} {...field('to')} />
          <NumberField
            label="Steps"
            placeholder={range.from === null ? 'auto' : String(USUAL_STEPS)}
            {...field('steps')}
          />
        </div>
        {!isOfSchedule(path) && <RankingChoice value={ranking} />}
      </Launcher>
      {found && swept && <Chart result={found.result} setting={swept} />}
      {found && (
        <Runs
          found={found}
          heading={swept?.name ?? 'Run'}
          name={(run) => runLabel(run).slice(swept?.name.length).trim()}
        />
      )}
    </>
  );
}
