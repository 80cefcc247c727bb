import { useEffect } from 'preact/hooks';
import { keepMeasuringOre, suggestion } from '../state/ore';
import { format } from '../ui';
import { bearing, dipping } from '../ui/bearings';

/** How the open model's ore lies, once it has been measured. */
export function useOreInWords(): string | undefined {
  useEffect(keepMeasuringOre, []);
  if (!suggestion.value) return undefined;
  const { shape } = suggestion.value;
  if (!shape) return 'not tabular';
  const { azimuth, dip, thickness } = shape;
  return `${format.fixed(thickness, thickness < 10 ? 1 : 0)} m thick, striking ${bearing(azimuth)} and dipping ${dipping(dip, azimuth)}`;
}
