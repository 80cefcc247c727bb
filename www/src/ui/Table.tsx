import { ArrowDown, ArrowUp } from 'lucide-preact';
import type { ComponentChildren } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { fixed, unit } from './format';

export interface Column<Row> {
  title: string;
  unit?: string;
  cell: (row: Row) => ComponentChildren;
  /** What the column sorts by. Without it the column does not sort. */
  sort?: (row: Row) => number | string;
  /** Aligns left, as words do. */
  text?: boolean;
  total?: ComponentChildren;
}

interface TableProps<Row> {
  label: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  selected?: Row;
  /** Whether the selected row scrolls into sight. */
  follow?: boolean;
  /** Makes each row's first cell a button, and the whole row clickable. */
  onSelect?: (row: Row) => void;
}

/** More rows than this are added on request, so that a design of thousands of stopes opens at once. */
const PAGE = 200;

function compare(a: number | string, b: number | string): number {
  return typeof a === 'number' && typeof b === 'number'
    ? a - b
    : String(a).localeCompare(String(b), 'en', { numeric: true });
}

export function Table<Row>({ label, columns, rows, selected, follow = true, onSelect }: TableProps<Row>) {
  const [order, setOrder] = useState({ column: -1, sign: 1 });
  const [asked, setAsked] = useState(PAGE);
  const body = useRef<HTMLTableSectionElement>(null);
  const key = columns[order.column]?.sort;
  const sorted = useMemo(
    () => (key ? [...rows].sort((a, b) => order.sign * compare(key(a), key(b))) : rows),
    [rows, key, order],
  );
  const limit = Math.max(asked, selected === undefined ? 0 : sorted.indexOf(selected) + 1);
  useEffect(
    () => void (follow && body.current?.querySelector('.selected')?.scrollIntoView({ block: 'nearest' })),
    [selected, follow],
  );

  const align = (column: Column<Row>) => (column.text ? 'text' : undefined);
  const heading = (column: Column<Row>, index: number) => {
    const active = order.column === index;
    const Arrow = order.sign > 0 ? ArrowUp : ArrowDown;
    const title = (
      <span>
        {column.title} {column.unit && <small>{unit(column.unit)}</small>}
      </span>
    );
    const firstSign = column.text || index === 0 ? 1 : -1;
    return (
      <th
        key={index}
        scope="col"
        class={align(column)}
        aria-sort={active ? (order.sign > 0 ? 'ascending' : 'descending') : undefined}
      >
        {column.sort ? (
          <button type="button" onClick={() => setOrder({ column: index, sign: active ? -order.sign : firstSign })}>
            {active && <Arrow size={12} />}
            {title}
          </button>
        ) : (
          title
        )}
      </th>
    );
  };

  return (
    <div class="table" role="group" aria-label={label} tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>{columns.map(heading)}</tr>
        </thead>
        <tbody ref={body}>
          {sorted.slice(0, limit).map((row, place) => (
            <tr
              key={place}
              class={`${row === selected ? 'selected' : ''} ${onSelect ? 'selectable' : ''}`}
              onClick={() => onSelect?.(row)}
            >
              {columns.map((column, index) => (
                <td key={index} class={align(column)}>
                  {onSelect && index === 0 ? (
                    <button type="button" aria-pressed={row === selected}>
                      {column.cell(row)}
                    </button>
                  ) : (
                    column.cell(row)
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
        {columns.some((column) => column.total) && (
          <tfoot>
            <tr>
              {columns.map((column, index) => (
                <td key={index} class={align(column)}>
                  {column.total}
                </td>
              ))}
            </tr>
          </tfoot>
        )}
      </table>
      {sorted.length > limit && (
        <button type="button" class="button quiet" onClick={() => setAsked(limit + 5 * PAGE)}>
          Show more ({fixed(sorted.length - limit)} left)
        </button>
      )}
    </div>
  );
}
