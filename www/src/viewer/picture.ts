/** The view as a PNG, captioned with what it shows. */

import { computed } from '@preact/signals';
import { momentInWords } from '../panels/schedule/words';
import { cutPicture } from '../scene/CutSheet';
import { periodsDone, timedSchedule } from '../state/time';
import { CUT_NAMES, cutKind, guest } from '../state/view';
import { model } from '../state/workspace';
import { cutScene, cutTitle } from './cuts/cutting';
import { activeStage } from './direct';
import { caveats, legends } from './scenery';

export const canTakePicture = computed(() => cutKind.value !== null || activeStage.value !== null);

export async function takePicture(): Promise<Blob | null> {
  const { files, example } = model.value ?? {};
  const kind = cutKind.value;
  const cut = kind && `${CUT_NAMES[kind]}: ${cutTitle.value}`;
  const [schedule, done] = [timedSchedule.value, periodsDone.value];
  const moment = schedule && done !== null && momentInWords(schedule, done);
  const parts = [files?.[0].name, example && 'Synthetic deposit', guest.value?.label, cut, moment, ...caveats.value];
  const caption = parts.filter(Boolean).join(' · ');
  if (cutScene.value) return cutPicture(cutScene.value, caption, legends.value);
  return (await activeStage.value?.picture(caption, legends.value)) ?? null;
}
