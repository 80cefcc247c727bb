/** The two ways in for files: the browser's chooser, and a drop anywhere on the page. */

import { createRef } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { openFiles } from '../state/opening';

const input = createRef<HTMLInputElement>();

export function chooseFiles(): void {
  input.current?.click();
}

function onChosen({ currentTarget }: { currentTarget: HTMLInputElement }): void {
  void openFiles([...(currentTarget.files ?? [])]);
  // Otherwise the same file, once corrected, could not be chosen again.
  currentTarget.value = '';
}

export function FileDrop() {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const listen = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void) =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          handle(event);
        },
        { signal: listening.signal },
      );
    listen('dragover', () => setOver(true));
    listen('dragleave', (event) => setOver(event.relatedTarget !== null));
    listen('drop', (event) => {
      setOver(false);
      void openFiles([...(event.dataTransfer?.files ?? [])]);
    });
    return () => listening.abort();
  }, []);
  return (
    <>
      <input id="open-files" ref={input} type="file" multiple hidden onChange={onChosen} />
      {over && <div class="drop-target">Drop a block model, a scenario, a project, or a surface or solids</div>}
    </>
  );
}
