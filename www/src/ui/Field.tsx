/** Labelled inputs, each with its unit, a line of help and its error. */

import type { ComponentChildren } from 'preact';
import { useId, useState } from 'preact/hooks';
import * as format from './format';
import { echoNumber, NOT_A_NUMBER, parseNumber, showNumber } from './typedNumbers';

export interface FieldProps {
  label: string;
  unit?: string;
  help?: string;
  error?: string;
  /** Marks a value that Stopewise chose and the user has not confirmed. */
  assumed?: boolean;
  /** Takes the whole row of a `.fields` grid. */
  wide?: boolean;
  name?: string;
  placeholder?: string;
}

interface ControlAttributes {
  id: string;
  name?: string;
  'aria-invalid': boolean;
  'aria-describedby': string;
}

/** An `echo` of what was understood takes the place of the help. */
export function Field(
  props: FieldProps & { echo?: string; children: (attributes: ControlAttributes) => ComponentChildren },
) {
  const { label, unit, help, echo, error, assumed, wide, name, children } = props;
  const id = useId();
  return (
    <div class={`field ${wide ? 'wide' : ''} ${error ? 'invalid' : ''}`}>
      <div class="field-label">
        <label for={id}>{label}</label>
        {assumed && <span class="assumed">assumed</span>}
      </div>
      <div class="control">
        {children({ id, name, 'aria-invalid': Boolean(error), 'aria-describedby': `${id}-unit ${id}-echo ${id}-note` })}
        {unit && (
          <span class="unit" id={`${id}-unit`}>
            {format.unit(unit)}
          </span>
        )}
      </div>
      {echo && (
        <p id={`${id}-echo`} class="field-echo" role="status">
          {echo}
        </p>
      )}
      {(error ?? (!echo && help)) && (
        <p id={`${id}-note`} class={error ? 'field-error' : 'field-help'}>
          {error ?? help}
        </p>
      )}
    </div>
  );
}

interface TextProps extends FieldProps {
  value: string;
  onChange: (text: string) => void;
  numeric?: boolean;
  /** Says what typed text was taken for, where that could be doubted. */
  explain?: (text: string) => string | undefined;
}

/** Reports each keystroke, and keeps what was typed on show until the focus leaves. */
export function TextField(props: TextProps) {
  const [typed, setTyped] = useState<string | null>(null);
  // The echo outlasts the focus, for as long as the value is the one that was typed.
  const [left, setLeft] = useState<{ typed: string; value: string } | null>(null);
  const explained = typed ?? (left?.value === props.value ? left.typed : '');
  return (
    <Field {...props} echo={props.explain?.(explained)}>
      {(attributes) => (
        <input
          {...attributes}
          type="text"
          inputMode={props.numeric ? 'decimal' : undefined}
          autocomplete="off"
          spellcheck={false}
          placeholder={props.placeholder}
          value={typed ?? props.value}
          onInput={({ currentTarget }) => {
            setTyped(currentTarget.value);
            props.onChange(currentTarget.value);
          }}
          onBlur={() => {
            if (typed !== null) setLeft({ typed, value: props.value });
            setTyped(null);
          }}
        />
      )}
    </Field>
  );
}

/** A number, nothing, or text that is no number. Text is kept, so that it cannot pass for the earlier value. */
export type Typed = number | string | null;

/** With `percent`, the value is a share and the field shows it times 100. */
export function NumberField(
  props: FieldProps & { value: Typed | undefined; onChange: (value: Typed) => void; percent?: boolean },
) {
  const { value, percent } = props;
  const scale = percent ? 100 : 1;
  return (
    <TextField
      {...props}
      numeric
      unit={percent ? '%' : props.unit}
      explain={(text) => echoNumber(text, percent ? '%' : props.unit && format.unit(props.unit))}
      error={typeof value === 'string' ? NOT_A_NUMBER : props.error}
      value={typeof value === 'number' ? showNumber(value * scale) : (value ?? '')}
      onChange={(text) => props.onChange(text.trim() === '' ? null : (parseNumber(text, scale) ?? text))}
    />
  );
}

export type Choice<T> = readonly [value: T, label: string];

interface SelectProps<T> {
  value: T;
  choices: readonly Choice<T>[];
  onChange: (value: T) => void;
}

/** A bare drop-down list. Give it a `label` unless a `Field` names it. */
export function Select<T>({
  value,
  choices,
  onChange,
  label,
  ...attributes
}: SelectProps<T> & { label?: string } & Partial<ControlAttributes>) {
  return (
    <select
      {...attributes}
      aria-label={label}
      value={choices.findIndex(([choice]) => choice === value)}
      onChange={({ currentTarget }) => {
        const choice = choices[currentTarget.selectedIndex];
        if (choice) onChange(choice[0]);
      }}
    >
      {choices.map(([, text], index) => (
        <option key={index} value={index}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function SelectField<T>({ value, choices, onChange, ...field }: FieldProps & SelectProps<T>) {
  return (
    <Field {...field}>
      {(attributes) => <Select {...attributes} value={value} choices={choices} onChange={onChange} />}
    </Field>
  );
}

export function Checkbox(props: {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
  name?: string;
  help?: string;
  error?: string;
}) {
  const { label, checked, onChange, name, help, error } = props;
  return (
    <div class={`field wide ${error ? 'invalid' : ''}`}>
      <label class="checkbox">
        <input
          type="checkbox"
          name={name}
          aria-invalid={Boolean(error)}
          checked={checked}
          onChange={(event) => onChange(event.currentTarget.checked)}
        />
        {label}
      </label>
      {(error ?? help) && <p class={error ? 'field-error' : 'field-help'}>{error ?? help}</p>}
    </div>
  );
}

export function Slider(props: {
  label: string;
  shown: string;
  value: number;
  min: number;
  max: number;
  step: number;
  onChange: (value: number) => void;
}) {
  const { label, shown, onChange, ...range } = props;
  return (
    <label class="slider">
      <span>{label}</span>
      <span class="muted">{shown}</span>
      <input
        type="range"
        {...range}
        aria-label={label}
        aria-valuetext={shown}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
    </label>
  );
}

/** A row of buttons of which one is pressed. */
export function Segmented<T>({ label, value, choices, onChange }: SelectProps<T> & { label: string }) {
  return (
    <div class="segmented" role="group" aria-label={label}>
      {choices.map(([choice, text]) => (
        <button key={text} type="button" aria-pressed={choice === value} onClick={() => onChange(choice)}>
          {text}
        </button>
      ))}
    </div>
  );
}
