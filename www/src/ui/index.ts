export { Dialog } from './Dialog';
export {
  Checkbox,
  type Choice,
  Field,
  type FieldProps,
  NumberField,
  Segmented,
  Select,
  SelectField,
  Slider,
  TextField,
  type Typed,
} from './Field';
export * as format from './format';
export { MenuItem, Popover } from './Popover';
export { SaidOnce } from './SaidOnce';
export { Disclosure, Facts, Notice, revealAgain, Section, Stat, type Tone } from './Section';
export { type Column, Table } from './Table';
