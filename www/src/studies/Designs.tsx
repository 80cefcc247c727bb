/** A study's designs as a table. The chosen one is shown in 3D, and another can be outlined over it. */

import { batch } from '@preact/signals';
import { Download, Pin } from 'lucide-preact';
import { useEffect } from 'preact/hooks';
import type { Design, DownloadFormat, Scenario, Schedule, Solution } from '../core';
import { client } from '../state/client';
import { saveFile } from '../state/downloads';
import { attempt } from '../state/messages';
import { guest, type LabelledDesign, outlined } from '../state/view';
import { assumed, type Basis, pinned } from '../state/workspace';
import { type Choice, type Column, Select, Table } from '../ui';
import { isPinned, pin } from '../state/pins';
import { findingOf, opened } from './state';

export interface Entry {
  label: string;
  design: Design;
  scenario: Scenario;
  /** With one, the design can be pinned. */
  solution?: Solution;
  schedule?: Schedule | null;
}

export function isShown({ design }: Pick<Entry, 'design'>): boolean {
  return guest.value?.design === design;
}

/** An entry belongs to the open study, or else it is a pinned run, which is its own basis. */
function basisOf({ label, scenario, solution }: Entry): Basis {
  const finding = findingOf(opened.value.kind);
  if (finding) return finding;
  const run = pinned.value.find(({ name, result }) => name === label && result.objective === solution?.objective);
  return { scenario: run?.scenario ?? scenario, assumed: run?.assumed ?? assumed.value };
}

function labelled(entry: Entry | null | undefined): LabelledDesign | null {
  if (!entry) return null;
  const { label, design, scenario, schedule } = entry;
  return { label, design, scenario, schedule, basis: basisOf(entry) };
}

export function show(entry: Entry): void {
  batch(() => {
    // Choosing the outlined design swaps the two.
    if (outlined.value?.design === entry.design) outlined.value = guest.value;
    guest.value = labelled(entry);
  });
}

function Actions({ entries, entry }: { entries: readonly Entry[]; entry: Entry }) {
  const { label, design, scenario, solution, schedule } = entry;
  const others = entries.filter((other) => other !== entry);
  const choices: Choice<Entry | null>[] = [
    [null, 'No outlines'],
    ...others.map((other) => [other, `Outline ${other.label}`] as const),
  ];
  const save = (format: DownloadFormat) =>
    attempt('Preparing the file…', 'The file could not be made.', async () =>
      saveFile(await client.download(format, scenario, solution ?? design, { schedule })),
    );
  const downloads: Choice<DownloadFormat>[] = [
    ['stopes', 'Stopes'],
    ['dxf', 'DXF'],
  ];
  return (
    <div class="row wrap study-actions" role="group" aria-label={`The design on show: ${label}`}>
      <div class="control">
        <Select
          label="Outlines"
          value={others.find((other) => other.design === outlined.value?.design) ?? null}
          choices={choices}
          onChange={(other) => (outlined.value = labelled(other))}
        />
      </div>
      {downloads.map(([format, title]) => (
        <button
          key={format}
          type="button"
          class="button small"
          aria-label={`Download ${title}`}
          disabled={design.stopes.length === 0}
          onClick={() => void save(format)}
        >
          <Download size={14} />
          {title}
        </button>
      ))}
      {solution && (
        <button
          type="button"
          class="button small"
          disabled={isPinned(scenario, solution)}
          onClick={() => pin(label, scenario, solution, basisOf(entry).assumed)}
        >
          <Pin size={14} />
          {isPinned(scenario, solution) ? 'Pinned' : 'Pin'}
        </button>
      )}
    </div>
  );
}

interface DesignsProps<Row extends Entry> {
  label: string;
  entries: readonly Row[];
  columns: readonly Column<Row>[];
  /** What to show when the study is opened. */
  first: Row | undefined;
  outline?: Row;
}

export function Designs<Row extends Entry>({ label, entries, columns, first, outline }: DesignsProps<Row>) {
  useEffect(() => {
    guest.value = labelled(first);
    outlined.value = labelled(outline);
    return () => (guest.value = outlined.value = null);
  }, [first?.design, outline?.design]);
  const shown = entries.find(isShown);
  return (
    <>
      <Table label={label} rows={entries} columns={columns} selected={shown} onSelect={show} follow={false} />
      {shown && <Actions entries={entries} entry={shown} />}
    </>
  );
}
