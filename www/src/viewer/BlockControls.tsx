import { cellLayout, realisationCount, realisationName } from '../state/blocks';
import {
  type BlockMeasure,
  blockMeasure,
  blockOpacity,
  blockRealisation,
  cutKind,
  gradeFilter,
  showsSubCells,
} from '../state/view';
import { gradeUnit, model, scenario } from '../state/workspace';
import { Checkbox, type Choice, format, SelectField, Slider } from '../ui';
import { lowestGrade, opacity, topGrade } from './scenery';
import { showsSite } from './siteScenery';

export function BlockControls() {
  const several = realisationCount.value > 1;
  const grade = format.gradeName(gradeUnit.value);
  const measures: Choice<BlockMeasure | 'none'>[] = [
    ['mean', several ? `Mean ${grade}` : format.gradeTitle(gradeUnit.value)],
  ];
  if (several) measures.push(['realisation', 'One realisation'], ['spread', 'Spread (standard deviation)']);
  if (model.value?.inspection.zones.length) measures.push(['zone', 'Zone']);
  measures.push(['none', 'Hidden']);
  return (
    <div class="stack">
      <SelectField
        label="Show blocks by"
        value={blockMeasure.value}
        choices={measures}
        onChange={(measure) => (blockMeasure.value = measure)}
      />
      {blockMeasure.value === 'realisation' && (
        <Slider
          label="Realisation"
          shown={realisationName(blockRealisation.value)}
          value={blockRealisation.value}
          min={0}
          max={realisationCount.value - 1}
          step={1}
          onChange={(index) => (blockRealisation.value = index)}
        />
      )}
      {blockMeasure.value !== 'none' && (
        <>
          <Slider
            label={`Lowest ${grade}`}
            shown={format.grade(lowestGrade.value, gradeUnit.value)}
            value={lowestGrade.value}
            min={0}
            max={topGrade.value}
            step={topGrade.value / 200}
            onChange={(grade) => (gradeFilter.value = grade)}
          />
          {!cutKind.value && (
            <Slider
              label="Opacity"
              shown={format.percent(opacity.value)}
              value={opacity.value}
              min={0.04}
              max={1}
              step={0.04}
              onChange={(value) => (blockOpacity.value = value)}
            />
          )}
          {cellLayout.value?.subCelled && (
            <Checkbox
              label="The file's own cells"
              help="Fitted walls are valued from these, and cuboids from the whole blocks that are made of them."
              checked={showsSubCells.value}
              onChange={(own) => (showsSubCells.value = own)}
            />
          )}
        </>
      )}
      {scenario.value?.site && (
        <Checkbox
          label="Surface and forbidden ground"
          checked={showsSite.value}
          onChange={(shown) => (showsSite.value = shown)}
        />
      )}
    </div>
  );
}
