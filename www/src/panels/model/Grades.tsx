import { extent, LineChart, Marker, Plot } from '../../charts';
import type { Inspection } from '../../core';
import { format, Section } from '../../ui';

export function Grades({
  inspection,
  unit,
  breakEven,
}: {
  inspection: Inspection;
  unit: string;
  breakEven: number | null;
}) {
  const { histogram, grade_tonnage: curve } = inspection;
  if (inspection.realisations === 0 || histogram.length === 0) return null;
  const [name, title] = [format.gradeName(unit), format.gradeTitle(unit)];
  const marker = breakEven === null ? undefined : { at: breakEven, label: 'Break-even' };
  const weighed = inspection.tonnes != null;
  const share = (value: number) => `${format.plain(100 * value)}%`;
  const amounts = curve.map(({ cutoff, tonnes, share }) => [cutoff, tonnes ?? share] as const);
  const grades = curve.filter((point) => point.share > 0).map(({ cutoff, grade }) => [cutoff, grade] as const);
  return (
    <>
      <Section title={`${title} histogram`} help={`The last bar also holds all higher ${name}s.`}>
        <Plot
          label={`Histogram of ${name}s`}
          height={170}
          x={{
            domain: extent(histogram.flatMap((bin) => [bin.from, bin.to])),
            title: `${title}, ${format.unit(unit)}`,
          }}
          y={{ domain: extent([0, ...histogram.map((bin) => bin.share)]), title: 'Share of tonnes', format: share }}
        >
          {(x, y) => (
            <>
              {histogram.map((bin, index) => (
                <rect
                  key={index}
                  class="bar"
                  x={x(bin.from)}
                  width={Math.max(x(bin.to) - x(bin.from) - 1, 1)}
                  y={y(bin.share)}
                  height={y(0) - y(bin.share)}
                >
                  <title>{`${format.plain(bin.from)} to ${format.plain(bin.to)} ${format.unit(unit)}: ${share(bin.share)}`}</title>
                </rect>
              ))}
              {marker && <Marker {...marker} x={x} y={y} />}
            </>
          )}
        </Plot>
      </Section>
      <Section title={`${title}-tonnage curve`}>
        <LineChart
          label={`Tonnes and their ${name} above each cut-off`}
          height={200}
          marker={marker}
          x={{ title: `Cut-off ${name}, ${format.unit(unit)}` }}
          y={{ title: 'Above cut-off', format: weighed ? (value) => format.tonnes(value, format.plain) : share }}
          y2={{ title: `${title}, ${format.unit(unit)}` }}
          series={[
            { name: 'Tonnes', points: amounts },
            { name: `Mean ${name}`, points: grades, right: true, dashed: true },
          ]}
        />
      </Section>
    </>
  );
}
