/** Numbers as people type them into a form, read and shown by the browser's locale. */

function localFormat(): Intl.NumberFormat {
  try {
    return new Intl.NumberFormat(navigator.language);
  } catch {
    // Some systems give a language that is no valid tag, such as `en-US@posix`.
    return new Intl.NumberFormat();
  }
}

const local = localFormat();
const markOf = (type: string) => local.formatToParts(1234567.5).find((part) => part.type === type)?.value ?? '';

/** Full-width and Arabic marks, and the locale's own digits, by what they stand for. */
const PLAIN_FORMS = new Map<string, string>([
  ...Array.from({ length: 10 }, (_, digit) => [local.format(digit), String(digit)] as const),
  ['٫', '.'],
  ['٬', ','],
  ['−', '-'],
]);
const plainForm = (text: string) => text.normalize('NFKC').replace(/./gu, (sign) => PLAIN_FORMS.get(sign) ?? sign);

const DECIMAL_MARK = markOf('decimal') === ',' ? ',' : '.';
/** Neither a point nor a comma where thousands are parted by a space or an apostrophe. */
const THOUSANDS_MARK = plainForm(markOf('group'));
const LIST_MARK = DECIMAL_MARK === ',' ? '; ' : ', ';

/** `1,200` and `1.200`, which are 1200 in one country and 1.2 in the next. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
/** Groups of three, or India's of two before the last, and then any decimals after the other mark. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,])(?:(?:\d{3}\1)*|(?:\d{2}\1)*)\d{3}(?:(?!\1)[.,]\d*)?$/;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Drops the noise that scaling leaves in the last bits. */
function tidy(value: number): number {
  return Number(value.toPrecision(15));
}

const bareOf = (text: string) => plainForm(text).replace(/[\s'’]/g, '');

/**
 * The number in `text` over `scale`. The locale decides what could be read either way, and if it uses that mark for
 * nothing, there is no number. What has only one meaning is understood in every locale.
 */
export function parseNumber(text: string, scale = 1): number | undefined {
  const bare = bareOf(text);
  const doubtful = EITHER_WAY.exec(bare)?.[1];
  if (doubtful && doubtful !== DECIMAL_MARK && doubtful !== THOUSANDS_MARK) return undefined;
  const thousands = doubtful === DECIMAL_MARK ? undefined : GROUPED.exec(bare)?.[1];
  const digits = (thousands ? bare.replaceAll(thousands, '') : bare).replace(',', '.');
  return DECIMAL.test(digits) && Number.isFinite(Number(digits)) ? tidy(Number(digits) / scale) : undefined;
}

function ungrouped(value: number): string {
  return String(tidy(value)).replace('.', DECIMAL_MARK);
}

/** Every digit. Long numbers are grouped by spaces, which mean the same everywhere. */
export function showNumber(value: number): string {
  return ungrouped(value).replace(/^-?\d{5,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ' '));
}

export const NOT_A_NUMBER = `Write a number such as 1200 or ${showNumber(1.2)}.`;

/** What `text` was taken for, unless that is plain from the text. */
export function echoNumber(text: string, unit = ''): string | undefined {
  const value = parseNumber(text);
  if (value === undefined) return undefined;
  const read = `Read as ${showNumber(value)} ${unit}`.trim();
  if (EITHER_WAY.exec(bareOf(text))?.[1] === DECIMAL_MARK)
    return `${read}: the ${DECIMAL_MARK === ',' ? 'comma' : 'point'} marks decimals.`;
  return bareOf(text) === ungrouped(value) ? undefined : `${read}.`;
}

/**
 * Items between semicolons, or else between spaces and commas. A comma between digits belongs to its number if it is
 * the locale's decimal mark, or if it marks thousands in a list that is parted by more than bare commas. An item that
 * is no number stays text.
 */
export function parseList(text: string): (number | string)[] {
  const parts = text.split(text.includes(';') ? ';' : /,?\s+|[×x[\]]/).filter((part) => part.trim());
  const isWhole = (part: string) =>
    text.includes(';') || (DECIMAL_MARK === ',' ? /^[^,]*,[^,]+$/.test(part) : parts.length > 1 && GROUPED.test(part));
  const items = parts.flatMap((part) => (isWhole(part) ? part : part.split(','))).map((item) => item.trim());
  return items.filter(Boolean).map((item) => parseNumber(item) ?? item);
}

export function showList(items: readonly unknown[]): string {
  const show = (item: unknown) => (typeof item === 'number' ? ungrouped(Number(item.toFixed(6))) : String(item));
  return items.map(show).join(LIST_MARK);
}

/** What the list in `text` was taken for, if a mark in it could have been read in another way. */
export function echoList(text: string): string | undefined {
  const items = parseList(text).filter((item) => typeof item === 'number');
  if (items.length === 0 || !/\d(,\d|\.\d{3})/.test(text)) return undefined;
  const values = new Intl.ListFormat('en-GB').format(items.map(showNumber));
  return `Read as ${items.length === 1 ? 'one value' : `${items.length} values`}: ${values}.`;
}

/** Shapes such as `10x20x30, 15x20x30`. A comma parts two shapes unless it can only be within a size. */
export function parseShapes(text: string): (number | string)[][] {
  const sizesOf = (shape: string) => shape.split(/[x×*]/i);
  const shapes = text.split(/;|,\s/).flatMap((part) => (sizesOf(part).length > 3 ? part.split(',') : part));
  return shapes.filter((shape) => shape.trim()).map((shape) => sizesOf(shape).map((size) => parseNumber(size) ?? size));
}

export function showShapes(shapes: readonly unknown[]): string {
  return showList(
    shapes.map((shape) =>
      [shape]
        .flat()
        .map((size) => showList([size]))
        .join('×'),
    ),
  );
}
