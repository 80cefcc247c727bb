/** Every setting that says how a file is read. */

import type { ComponentChildren } from 'preact';
import type { Preview } from '../../core';
import type { Choice } from '../../ui';
import { showList } from '../../ui/typedNumbers';
import { ChoiceSetting, GRADE_UNITS, ListSetting, NumberSetting, PRICE_UNITS, TextSetting } from '../form';
import { ColumnSet } from './ColumnSet';

export type Control = (path: string, preview: Preview | null, wide: boolean) => ComponentChildren;

const choice =
  <T extends string | number>(label: string, choices: Choice<T>[], unset: string, help?: string): Control =>
  (path, _, wide) => <ChoiceSetting {...{ path, label, choices, unset, help, wide }} />;
const list =
  (label: string, help: string, words = false): Control =>
  (path, _, wide) => <ListSetting {...{ path, label, help, words, wide }} />;
const number =
  (label: string, help: string, more: { unit?: string; percent?: boolean; placeholder?: string } = {}): Control =>
  (path, _, wide) => <NumberSetting {...{ path, label, help, wide, ...more }} />;
const column =
  (label: string, help?: string): Control =>
  (path, preview, wide) =>
    choice(
      label,
      [...(preview?.columns ?? []).map((name): Choice<string> => [name, name]), ['', 'None']],
      'Detect',
      help,
    )(path, preview, wide);
const columnSet =
  (label: string, help: string): Control =>
  (path, preview) => <ColumnSet {...{ path, label, help }} columns={preview?.columns ?? []} />;

export const ESSENTIALS: Record<string, Control> = {
  grade_unit: choice('Grade unit', GRADE_UNITS, 'Detect', 'Of the grades and the cut-off.'),
  density: number('Density', 'Wherever the file gives none.', { unit: 't/m³', placeholder: 'From the file' }),
};

export const GROUPS: [title: string, summary: string, controls: Record<string, Control>][] = [
  [
    'Columns',
    'Coordinates, grades, zone, class',
    {
      'columns.grades': columnSet('Grades', 'Of the main metal. Other metals are by-products, under Settings.'),
      'columns.x': column('Easting (x)'),
      'columns.y': column('Northing (y)'),
      'columns.z': column('Elevation (z)'),
      'columns.zone': column('Zone'),
      'columns.category': column('Resource class'),
      'columns.density': column('Block density'),
      'columns.tonnes': column('Block tonnes'),
    },
  ],
  [
    'Part-filled blocks',
    'Percent models',
    {
      'columns.proportion': column('Proportion', 'The share of a block that its grades are for.'),
      'columns.volume': column('Or filled volume', 'The same, as a volume.'),
      'input.proportion_unit': choice(
        'A whole block is',
        [
          ['fraction', '1'],
          ['percent', '100'],
        ],
        'Detect',
      ),
      'input.rest_of_block': choice(
        'The rest of a block is',
        [
          ['barren', 'Barren rock'],
          ['air', 'Air'],
        ],
        'Detect',
      ),
    },
  ],
  [
    'Realisations',
    'Validation, stacked rows, variance',
    {
      'columns.validation_grades': columnSet(
        'Validation grades',
        'Realisations that measure the risk and take no part in the design.',
      ),
      'input.validation_share': number('Or hold back', 'The last realisations, for validation.', {
        percent: true,
        placeholder: '0',
      }),
      'columns.realisation': column('Realisation number', 'If each has its own rows.'),
      'columns.variance': column('Variance', 'For assumed uncertainty.'),
    },
  ],
  [
    'Geometry',
    'Block size, rotation, re-blocking',
    {
      'input.coordinates': choice(
        'Coordinates are',
        [
          ['centroids', 'Centroids'],
          ['corners', 'Lowest corners'],
          ['upper_corners', 'Highest corners'],
          ['indices', 'Indices'],
        ],
        'Detect',
      ),
      'input.z_direction': choice(
        'z counts',
        [
          ['up', 'Up, as elevation'],
          ['down', 'Down, as depth'],
        ],
        'Detect',
      ),
      'input.stray_rows': choice(
        'Rows off the grid',
        [
          ['drop', 'Drop them'],
          ['keep', 'Keep them'],
        ],
        'Ask',
      ),
      'input.block_size': list('Block size: x, y, z', `The parent block, such as ${showList([10, 10, 5])}.`),
      'input.reblock': list('Re-block to: x, y, z', 'Conserves tonnes and metal.'),
      'input.origin': list('Origin: x, y, z', "The grid's lowest corner."),
      'input.rotation': number('Rotation', "Anticlockwise from east to the grid's x axis.", { unit: '°' }),
      'input.grid': list('Blocks along x, y, z', 'For a file of values alone.'),
      'input.grid_order': list('Order of the values', 'Fastest axis first, such as x, y, -z.', true),
      'input.first_index': choice(
        'Indices start at',
        [
          [0, '0'],
          [1, '1'],
        ],
        'Detect',
        'For a file of indices.',
      ),
      'columns.size_x': column('Sub-cell size, x'),
      'columns.size_y': column('Sub-cell size, y'),
      'columns.size_z': column('Sub-cell size, z'),
    },
  ],
  [
    'Units and missing values',
    'Feet, short tons, contained metal',
    {
      'input.length_unit': choice(
        'Lengths',
        [
          ['m', 'Metres'],
          ['ft', 'Feet'],
        ],
        'Detect',
      ),
      'input.mass_unit': choice(
        'Masses',
        [
          ['t', 'Tonnes'],
          ['short_ton', 'Short tons'],
        ],
        'Detect',
      ),
      'input.density_unit': choice(
        'Densities',
        [
          ['t/m3', 't/m³'],
          ['kg/m3', 'kg/m³'],
          ['lb/ft3', 'lb/ft³'],
          ['ton/ft3', 'ton/ft³'],
          ['ft3/ton', 'ft³/ton'],
        ],
        'Detect',
      ),
      'input.grade_unit': choice('Grades in the file', GRADE_UNITS, 'The grade unit', 'Converted to the grade unit.'),
      'input.contained_metal': choice(
        'Grade columns hold',
        PRICE_UNITS.map(([unit]) => [unit, unit === '$' ? "A block's value" : `Metal, in ${unit}`]),
        'Grades',
      ),
      'input.missing_values': list('Codes for no value', 'Beside empty and negative cells.'),
    },
  ],
  [
    'Text format',
    'Separator, header, encoding',
    {
      'input.sheet': (path, preview, wide) =>
        choice(
          'Sheet or file',
          (preview?.sheets ?? []).map((name) => [name, name]),
          'Detect',
          'In a workbook or an archive.',
        )(path, preview, wide),
      'input.header_line': number('Header line', 'Counted from 1, or 0 for none.'),
      'input.separator': choice(
        'Separator',
        [
          ['comma', 'Comma'],
          ['semicolon', 'Semicolon'],
          ['tab', 'Tab'],
          ['space', 'Spaces'],
          ['pipe', 'Pipe'],
        ],
        'Detect',
      ),
      'input.decimal_mark': choice(
        'Decimal mark',
        [
          ['point', 'Point'],
          ['comma', 'Comma'],
        ],
        'Detect',
      ),
      'input.names': list('Column names', 'All of them, if the file has none.', true),
      'input.encoding': (path, _, wide) => (
        <TextSetting path={path} wide={wide} label="Encoding" placeholder="Detect" help="Such as windows-1251." />
      ),
    },
  ],
];
