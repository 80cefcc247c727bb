/** Numbers as people type them into a form. */

/** `1,200` is 1200 in English and 1.2 in Spanish, so it is refused. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const THOUSANDS = /^[+-]?\d{1,3}(,\d{3})+(\.\d*)?$/;
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Drops the noise that scaling leaves in the last bits. */
function tidy(value: number): number {
  return Number(value.toPrecision(15));
}

/** The number in `text` over `scale`. Spaces, thousands marks and a decimal comma are understood. */
export function parseNumber(text: string, scale = 1): number | undefined {
  const bare = text.replace(/\s/g, '').replace('−', '-');
  if (EITHER_WAY.test(bare)) return undefined;
  const digits = THOUSANDS.test(bare) ? bare.replaceAll(',', '') : bare.replace(',', '.');
  return DECIMAL.test(digits) && Number.isFinite(Number(digits)) ? tidy(Number(digits) / scale) : undefined;
}

/** Every digit, with long numbers in groups of three. */
export function showNumber(value: number): string {
  return String(tidy(value)).replace(/^-?\d{5,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ' '));
}
