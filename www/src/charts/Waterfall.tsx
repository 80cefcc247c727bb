import { extent } from './Plot';

interface WaterfallProps {
  label: string;
  terms: readonly { name: string; note?: string; value: number }[];
  /** The name of their sum. */
  total: string;
  format: (value: number) => string;
}

/** Terms that add up, each bar starting where the last ended. It is a table, so it reads aloud and copies. */
export function Waterfall({ label, terms, total, format }: WaterfallProps) {
  const sums = terms.reduce((list, { value }) => [...list, (list.at(-1) ?? 0) + value], [0]);
  const sum = sums.at(-1) ?? 0;
  const [low, high] = extent(sums);
  const bar = (from: number, value: number, kind: string) => (
    <td class="track">
      <i
        class={kind}
        style={{
          left: `${(100 * (Math.min(from, from + value) - low)) / (high - low)}%`,
          width: `${(100 * Math.abs(value)) / (high - low)}%`,
        }}
      />
    </td>
  );
  return (
    <table class="waterfall" aria-label={label}>
      <tbody>
        {terms.map(({ name, note, value }, index) => (
          <tr key={name}>
            <th scope="row">
              {note && <small>{note}</small>}
              {name}
            </th>
            {bar(sums[index] ?? 0, value, value < 0 ? 'loss' : 'gain')}
            <td>{format(value)}</td>
          </tr>
        ))}
      </tbody>
      <tfoot>
        <tr>
          <th scope="row">{total}</th>
          {bar(0, sum, 'sum')}
          <td>{format(sum)}</td>
        </tr>
      </tfoot>
    </table>
  );
}
