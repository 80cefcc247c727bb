/** The first step: what was read from the file, what is still open, and the means to correct either. */

import { computed } from '@preact/signals';
import { ArrowRight } from 'lucide-preact';
import { useMemo } from 'preact/hooks';
import type { Inspection, Preview, Reading } from '../../core';
import { cancelImport, changeReading } from '../../state/importing';
import { valueAt } from '../../state/paths';
import { assumed, gradeUnit, importing, model, review, scenario, step } from '../../state/workspace';
import { Disclosure, Facts, format, Notice, Section, Stat, Table } from '../../ui';
import { FormContext, ProblemList } from '../form';
import { useOreInWords } from '../oreInWords';
import { Grades } from './Grades';
import { controlFor, Controls, Essentials, Mapping } from './Mapping';

const PREVIEW_ROWS = 5;

function Geometry({ inspection }: { inspection: Inspection }) {
  const { realisations, validation_realisations: validation, extent, zones } = inspection;
  const ore = useOreInWords();
  const length = inspection.reading.input?.length_unit ?? 'm';
  const span = (axis: 0 | 1 | 2) => `${format.plain(extent.min[axis])} to ${format.plain(extent.max[axis])}`;
  const facts: [string, string | false][] = [
    ['Rows', format.fixed(inspection.rows)],
    [
      'Grid',
      `${inspection.grid.join(' × ')} cells of ${inspection.block_size.map(format.plain).join(' × ')} ${length}`,
    ],
    ['Rotation', inspection.rotation !== 0 && `${format.plain(inspection.rotation)}° anticlockwise`],
    ['Easting', span(0)],
    ['Northing', span(1)],
    ['Elevation', span(2)],
    [
      'Realisations',
      realisations > 1
        ? `${realisations} for design${validation > 0 ? `, ${validation} for validation` : ''}`
        : realisations === 1 && 'A single estimate',
    ],
    ['Columns not used', inspection.unused_columns.length > 0 && inspection.unused_columns.join(', ')],
    ['Ore', inspection === model.value?.inspection && ore !== undefined && format.capitalised(ore)],
    ['Zones', zones.length > 0 && (zones.length > 8 ? String(zones.length) : zones.map(({ name }) => name).join(', '))],
    ['Resource classes', (inspection.categories ?? []).join(', ')],
  ];
  return <Facts facts={facts.filter(([, value]) => value)} />;
}

function Totals({ inspection, unit }: { inspection: Inspection; unit: string }) {
  const { blocks, tonnes, mean_grade, metal, metal_unit } = inspection;
  return (
    <dl class="stats">
      <Stat label="Blocks" value={format.fixed(blocks)} />
      {tonnes != null && <Stat label="Tonnes" value={format.tonnes(tonnes)} />}
      <Stat label={`Mean ${format.gradeName(unit)}`} value={format.grade(mean_grade, unit)} />
      {metal != null && (
        <Stat label={format.containedTitle(metal_unit)} value={format.metalAmount(metal, metal_unit)} />
      )}
    </dl>
  );
}

/** The reading settings that were detected, with the geometry that they led to. */
function detectedIn({ reading, block_size, origin, rotation }: Inspection): Reading {
  const blocks = reading.input?.reblock ? {} : { block_size, origin };
  return { ...reading, input: { ...reading.input, ...blocks, rotation } };
}

function FirstRows({ preview, count }: { preview: Preview | null; count?: number }) {
  if (!preview?.columns.length) return null;
  const columns = preview.columns.map((title, index) => ({ title, cell: (row: string[]) => row[index] }));
  return <Table label="The file's first rows" columns={columns} rows={preview.rows.slice(0, count)} />;
}

export const asksAboutNewFiles = computed(
  () => importing.value !== null && importing.value.files !== model.value?.files,
);

/** Takes the 3D view's place while there are questions, since the answers are in the file. */
export function FileView() {
  const preview = importing.value?.preview ?? null;
  return (
    <section class="file-view" aria-label="The file">
      <Section
        title="The top of the file"
        help={
          preview?.columns.length ? 'As it is read with the present settings.' : 'No rows of data were found in it.'
        }
      >
        <FirstRows preview={preview} />
      </Section>
    </section>
  );
}

function Sentences({ texts }: { texts: readonly string[] }) {
  return (
    <ul>
      {texts.map((text) => (
        <li key={text}>{format.sentence(text)}</li>
      ))}
    </ul>
  );
}

export function ModelPanel() {
  const draft = importing.value;
  const shown = draft ?? model.value;
  const problems = draft?.problems ?? review.value.problems.filter(({ field }) => controlFor(field));
  // A question keeps its place once it is answered, so that the field does not move from under the cursor.
  const everAsked = useMemo(() => new Set<string>(), [shown?.files]);
  if (!shown) return null;
  const { files, inspection, preview, example } = shown;
  const isUnset = (path: string) => [valueAt(draft?.settings, path) ?? []].flat().length === 0;
  for (const path of draft?.refused ? problems.map(({ field }) => controlFor(field)) : [])
    if (path && isUnset(path)) everAsked.add(path);
  const asked = [...everAsked];
  const elsewhere = problems.filter(({ field }) => !everAsked.has(controlFor(field) ?? ''));
  const unanswered = problems.length > elsewhere.length;
  // Until these are answered, the inspection's figures rest on a stand-in.
  const provisional = problems.some(({ field }) => field === 'columns.grades' || field === 'input.block_size');
  const unit = draft ? (inspection?.reading.grade_unit ?? '') : gradeUnit.value;
  const name = files.length > 1 ? `${files[0]?.name} and ${files.length - 1} more` : (files[0]?.name ?? '');
  const form = {
    values: draft?.settings ?? scenario.value,
    detected: inspection && !provisional ? detectedIn(inspection) : (inspection ?? preview)?.reading,
    problems: problems.map((problem) =>
      problem.line == null ? problem : { ...problem, message: `Line ${problem.line}: ${problem.message}` },
    ),
    assumed: draft?.assumed ?? assumed.value,
    set: changeReading,
  };
  return (
    <FormContext.Provider value={form}>
      <Section
        title={name}
        help={
          example
            ? 'A synthetic deposit, generated by Stopewise. It is not a real mine.'
            : format.capitalised((inspection ?? preview)?.format ?? '')
        }
      >
        {elsewhere.length > 0 && (
          <Notice tone="error">
            <p>
              <strong>This file cannot be read with these settings.</strong>
            </p>
            <ProblemList problems={elsewhere} />
          </Notice>
        )}
        {asked.length > 0 && (
          <div class={`questions ${unanswered ? 'open' : ''}`} aria-live="polite">
            <h3>{unanswered ? 'Stopewise needs to ask about this file' : 'Your answers'}</h3>
            <Controls paths={asked} preview={preview} wide />
          </div>
        )}
        {inspection && !provisional && <Totals inspection={inspection} unit={unit} />}
        <Essentials asked={asked} />
        {inspection && !provisional && <Geometry inspection={inspection} />}
        {inspection && inspection.warnings.length > 0 && problems.length === 0 && (
          <Notice tone="warning">
            <Sentences texts={inspection.warnings} />
          </Notice>
        )}
        {inspection && inspection.assumptions.length > 0 && (
          <Disclosure title="What was assumed" summary={String(inspection.assumptions.length)} reveal={!example}>
            <div class="sentences">
              <Sentences texts={inspection.assumptions} />
            </div>
          </Disclosure>
        )}
      </Section>
      <Section title="How the file is read" help="Correct anything here, and the file is read again.">
        {!asksAboutNewFiles.value && <FirstRows preview={preview} count={PREVIEW_ROWS} />}
        <Mapping preview={preview} asked={asked} />
      </Section>
      {inspection && !provisional && (
        <Grades inspection={inspection} unit={unit} breakEven={draft ? null : review.value.breakEven} />
      )}
    </FormContext.Provider>
  );
}

export function ModelFooter() {
  if (importing.value?.refused) {
    return (
      <>
        <p class="muted">
          {model.value ? 'Your earlier work is unchanged.' : 'Nothing is solved until this is settled.'}
        </p>
        <button type="button" class="button" onClick={cancelImport}>
          {asksAboutNewFiles.value ? 'Cancel import' : 'Undo changes'}
        </button>
      </>
    );
  }
  return (
    <>
      <p class="muted">Check these figures against your own package.</p>
      <button
        type="button"
        class="button"
        disabled={Boolean(importing.value)}
        onClick={() => (step.value = 'settings')}
      >
        Settings
        <ArrowRight size={15} />
      </button>
    </>
  );
}
