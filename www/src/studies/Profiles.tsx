/** Several designs' risk profiles on one axis, as in the paper's Figure 11. */

import { signal } from '@preact/signals';
import { FORECAST_KEY, Key, RISK_KEY, RiskChart } from '../charts';
import type { Forecast } from '../core';
import { type Figure, type FigureKey, figuresOf, profileOf, ticksOf } from '../panels/results/figures';
import { realisationsOf } from '../panels/results/words';
import { Section, Segmented } from '../ui';
import { clipped } from './changes';
import type { Entry } from './Designs';

export const chartedFigure = signal<FigureKey>('profit');

function FigureChoice({ figures }: { figures: Record<FigureKey, Figure> }) {
  const choices = Object.values(figures).map(({ key, name }) => [key, name] as const);
  return (
    <Segmented
      label="Figure"
      value={chartedFigure.value}
      choices={choices}
      onChange={(key) => (chartedFigure.value = key)}
    />
  );
}

export function Profiles({ entries }: { entries: readonly (Entry & { forecast?: Forecast })[] }) {
  if (entries.every(({ design }) => design.risk.realisations < 2)) return null;
  const figures = figuresOf(entries[0].scenario);
  const figure = figures[chartedFigure.value];
  const sets = new Set(entries.map(({ design }) => realisationsOf(design.risk)));
  const rows = entries.map(({ label, design, forecast }) => ({
    name: clipped(label, 18),
    profile: profileOf(design, figure),
    forecast: forecast && figure.scale(forecast[figure.key]),
  }));
  return (
    <Section title="Risk profiles" help={`On ${[...sets].join(', or ')}.`} aside={<FigureChoice figures={figures} />}>
      <RiskChart
        label={`${figure.name} of each design in each realisation`}
        rows={rows}
        format={figure.print}
        tick={ticksOf(figure)}
      />
      <Key entries={entries[0].forecast ? [...RISK_KEY, FORECAST_KEY] : RISK_KEY} />
    </Section>
  );
}
