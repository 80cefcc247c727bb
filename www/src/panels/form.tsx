/** Fields that are bound to a setting by its path, and show the core's problem with it. */

import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { GradeUnit, PriceUnit, Problem } from '../core';
import { labelOf } from '../state/labels';
import { isWithin, valueAt } from '../state/paths';
import { Checkbox, type Choice, type FieldProps, format, NumberField, SelectField, TextField, type Typed } from '../ui';
import { echoList, parseList, showList, showNumber } from '../ui/typedNumbers';
import { seekSetting } from './seeking';

export interface Form {
  values: unknown;
  /** What stands in for a setting that is left empty. */
  detected?: unknown;
  problems: readonly Problem[];
  assumed: readonly string[];
  set: (path: string, value: unknown) => void;
}

export const FormContext = createContext<Form>({ values: {}, problems: [], assumed: [], set: () => undefined });

export const GRADE_UNITS: Choice<GradeUnit>[] = [
  ['g/t', 'g/t'],
  ['ppm', 'ppm'],
  ['ppb', 'ppb'],
  ['%', '%'],
  ['oz/ton', 'oz/ton'],
  ['oz/tonne', 'oz/tonne'],
  ['kg/t', 'kg/t'],
  ['lb/ton', 'lb/ton'],
  ['$/t', '$/t (value per tonne)'],
];
export const PRICE_UNITS: Choice<PriceUnit>[] = [
  ['oz', 'troy ounce'],
  ['g', 'gram'],
  ['kg', 'kilogram'],
  ['lb', 'pound'],
  ['t', 'tonne'],
  ['$', '$ of value'],
];

/** What was detected is shown as it could be typed, to a millimetre or so. */
const DETECTED_DECIMALS = 3;

type Bound = FieldProps & { path: string };

function inSentences(problems: readonly Problem[]): string | undefined {
  return problems.map((problem) => format.sentence(problem.message)).join(' ') || undefined;
}

/** The problems with a setting as a whole, without those of its parts. */
export function useProblemAt(path: string): string | undefined {
  return inSentences(useContext(FormContext).problems.filter(({ field }) => field === path));
}

export function useSetting<T>(path: string) {
  const form = useContext(FormContext);
  return {
    value: valueAt(form.values, path) as T | undefined,
    detected: valueAt(form.detected, path) as T | undefined,
    set: (value: T | undefined) => form.set(path, value),
    field: {
      name: path,
      error: inSentences(form.problems.filter((problem) => isWithin(problem.field, path))),
      assumed: form.assumed.some((field) => isWithin(path, field) || isWithin(field, path)),
    },
  };
}

/** Whether any of these settings has a problem, and so must not stay folded away. */
export function useFaulty(...paths: string[]): boolean {
  return useContext(FormContext).problems.some((problem) => paths.some((path) => isWithin(problem.field, path)));
}

/** An empty field leaves the setting out, and `placeholder` says what that means. */
export function NumberSetting({ path, ...props }: Bound & { percent?: boolean }) {
  const { value, detected, set, field } = useSetting<Typed>(path);
  const placeholder =
    typeof detected === 'number' && !props.percent
      ? showNumber(Number(detected.toFixed(DETECTED_DECIMALS)))
      : props.placeholder;
  return (
    <NumberField
      {...props}
      {...field}
      placeholder={placeholder}
      value={value}
      onChange={(typed) => set(typed ?? undefined)}
    />
  );
}

export function TextSetting({ path, ...props }: Bound) {
  const { value, set, field } = useSetting<string | number>(path);
  return <TextField {...props} {...field} value={String(value ?? '')} onChange={set} />;
}

/** A list of numbers or of `words`. An item that is no number stays text, for the core to refuse. */
export function ListSetting({ path, words, ...props }: Bound & { words?: boolean }) {
  const { value, detected, set, field } = useSetting<(number | string)[] | null>(path);
  const show = (list: unknown) => (Array.isArray(list) ? (words ? list.join(', ') : showList(list)) : '');
  const change = (text: string) => {
    const items = words
      ? text
          .split(/[,;]/)
          .map((item) => item.trim())
          .filter(Boolean)
      : parseList(text);
    set(items.length > 0 ? items : undefined);
  };
  return (
    <TextField
      {...props}
      {...field}
      placeholder={show(detected) || props.placeholder}
      value={show(value)}
      explain={words ? undefined : echoList}
      onChange={change}
    />
  );
}

/** With `unset`, the first choice leaves the setting out, and names what was detected if anything was. */
export function ChoiceSetting<T extends string | number>({
  path,
  choices,
  unset,
  ...props
}: Bound & { choices: readonly Choice<T>[]; unset?: string }) {
  const { value, detected, set, field } = useSetting<T | null>(path);
  const found = choices.find(([choice]) => choice === detected)?.[1];
  const all: Choice<T | undefined>[] = [...choices];
  if (unset) all.unshift([undefined, field.error ? 'Choose…' : found && value == null ? `${found} (detected)` : unset]);
  if (value != null && !choices.some(([choice]) => choice === value)) all.push([value, String(value)]);
  return <SelectField {...props} {...field} value={value ?? undefined} choices={all} onChange={set} />;
}

export function FlagSetting({ path, label, help, fallback }: Bound & { fallback: boolean }) {
  const { value, set, field } = useSetting<boolean>(path);
  return (
    <Checkbox name={path} label={label} help={help} error={field.error} checked={value ?? fallback} onChange={set} />
  );
}

/** The items of a list setting, or none if a scenario file has put something else there. */
export function useItems<T>(path: string): Partial<T>[] {
  const { value } = useSetting<unknown>(path);
  return Array.isArray(value) ? value.map((item) => (item ?? {}) as Partial<T>) : [];
}

/** With `onRemove`, a field that is no setting, and so has no place in the forms, can be taken out. */
export function ProblemList({
  problems,
  onRemove,
}: {
  problems: readonly Problem[];
  onRemove?: (field: string) => void;
}) {
  return (
    <ul>
      {problems.map(({ field, label, line, message, cause }, index) => (
        <li key={index}>
          {line != null && <strong>Line {line}: </strong>}
          {field && (
            <>
              <button type="button" class="link" onClick={() => seekSetting(field)}>
                {label ?? labelOf(field)}
              </button>
              {' – '}
            </>
          )}
          {format.sentence(message)}{' '}
          {field && onRemove && cause === 'unknown_setting' && (
            <button type="button" class="link" onClick={() => onRemove(field)}>
              Remove it
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}
