/** The reading settings' place in the panel. */

import { Fragment } from 'preact';
import type { Preview } from '../../core';
import { isWithin } from '../../state/paths';
import { Disclosure } from '../../ui';
import { useFaulty } from '../form';
import { type Control, ESSENTIALS, GROUPS } from './readingControls';

const CONTROLS: Record<string, Control> = Object.fromEntries(
  [ESSENTIALS, ...GROUPS.map((group) => group[2])].flatMap((controls) => Object.entries(controls)),
);

/** The path of the control that settles a problem with this field, if there is one. */
export function controlFor(field: string | null | undefined): string | undefined {
  return Object.keys(CONTROLS).find((path) => isWithin(field, path));
}

export function Controls({
  paths,
  preview,
  wide = false,
}: {
  paths: readonly string[];
  preview: Preview | null;
  wide?: boolean;
}) {
  return (
    <div class="fields">
      {paths.map((path) => (
        <Fragment key={path}>{CONTROLS[path]?.(path, preview, wide)}</Fragment>
      ))}
    </div>
  );
}

function Group({
  title,
  summary,
  paths,
  preview,
}: {
  title: string;
  summary: string;
  paths: string[];
  preview: Preview | null;
}) {
  return (
    <Disclosure title={title} summary={summary} reveal={useFaulty(...paths)}>
      <Controls paths={paths} preview={preview} />
    </Disclosure>
  );
}

/** A control that is `asked` stands at the top of the panel, and is left out of its usual place. */
const unasked = (controls: Record<string, Control>, asked: readonly string[]) =>
  Object.keys(controls).filter((path) => !asked.includes(path));

/** The two settings that most files lack. */
export function Essentials({ asked }: { asked: readonly string[] }) {
  return <Controls paths={unasked(ESSENTIALS, asked)} preview={null} />;
}

export function Mapping({ preview, asked }: { preview: Preview | null; asked: readonly string[] }) {
  return (
    <>
      {GROUPS.map(([title, summary, controls]) => (
        <Group key={title} title={title} summary={summary} paths={unasked(controls, asked)} preview={preview} />
      ))}
    </>
  );
}
