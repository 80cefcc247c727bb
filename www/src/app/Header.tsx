import { Download, FolderOpen, Link, Moon, Play, Square, Sun } from 'lucide-preact';
import { useEffect, useState } from 'preact/hooks';
import { saveProject } from '../state/downloads';
import { examples, linkToExample, solveExample } from '../state/examples';
import { reopen } from '../state/importing';
import { attempt, tell } from '../state/messages';
import { canSolve, solve, stop } from '../state/solve';
import { forgetEverything, usesStorage } from '../state/storage';
import { dark, toggleTheme } from '../state/theme';
import { ownWork } from '../state/work';
import { model, search, stale, staleSchedule } from '../state/workspace';
import { MenuItem, Notice, Popover } from '../ui';
import { Logo } from './Artwork';
import { DOWNLOADS } from './downloadMenu';
import { chooseFiles } from './FileDrop';
import { UndoButtons } from './Undo';

function OpenMenu() {
  const own = ownWork.value;
  const forget = () => {
    if (confirm('Remove your model, settings and results from this browser? Saved project files are not affected.')) {
      void attempt('Clearing…', "The browser's storage could not be cleared.", forgetEverything);
    }
  };
  return (
    <Popover label="Open" icon={<FolderOpen size={16} />}>
      {(close) => (
        <div onClick={close}>
          <MenuItem title="Open files…" help="A block model, a scenario or a project" onClick={chooseFiles} />
          {own && own.files !== model.value?.files && (
            <MenuItem title="Back to your own model" help={own.files[0].name} onClick={() => void reopen(own)} />
          )}
          <hr />
          {examples.value.map(({ name, title, description }) => (
            <MenuItem key={name} title={title} help={description} onClick={() => void solveExample(name)} />
          ))}
          {usesStorage.value && (
            <>
              <hr />
              <MenuItem title="Clear this browser's copy" help="For a shared computer" onClick={forget} />
            </>
          )}
        </div>
      )}
    </Popover>
  );
}

function DownloadMenu() {
  return (
    <Popover id="downloads" label="Download" icon={<Download size={16} />}>
      {(close) => (
        <div onClick={close}>
          {(stale.value || staleSchedule.value) && (
            <Notice tone="warning">The design's files hold the last result, with the settings that it had.</Notice>
          )}
          <MenuItem
            data-download="project"
            title="Project"
            help="The model, settings and results, to reopen later"
            onClick={() => void saveProject()}
          />
          <hr />
          {DOWNLOADS.map(({ name, title, help, ready, save }) => (
            <MenuItem
              key={name}
              data-download={name}
              title={title}
              help={help}
              disabled={!ready()}
              onClick={() => void save()}
            />
          ))}
        </div>
      )}
    </Popover>
  );
}

function LinkPanel() {
  const [link, setLink] = useState('');
  useEffect(
    () =>
      void attempt('Making the link…', 'The link could not be made.', linkToExample).then((made) =>
        setLink(made ?? ''),
      ),
    [],
  );
  if (!model.value?.example)
    return (
      <p class="stack">
        A link can carry an example and its settings, but never your own model. To share this work, download the
        project.
      </p>
    );
  const copy = async () => {
    await navigator.clipboard.writeText(link);
    tell({ tone: 'good', text: 'Link copied.' });
  };
  return (
    <div class="stack">
      <p>This link opens the example with your settings.</p>
      <div class="control">
        <input aria-label="Link" readOnly value={link} onFocus={(event) => event.currentTarget.select()} />
      </div>
      <button
        type="button"
        class="button primary"
        disabled={!link}
        onClick={() => void attempt('Copying…', 'The link could not be copied. Select it and copy it by hand.', copy)}
      >
        Copy link
      </button>
    </div>
  );
}

function SolveButton() {
  const searching = search.value !== null;
  return (
    <button
      type="button"
      class={`button solve ${searching ? '' : 'primary'}`}
      title="Ctrl+Enter"
      disabled={!searching && !canSolve.value}
      onClick={() => void (searching ? stop() : solve())}
    >
      {searching ? <Square size={14} /> : <Play size={14} />}
      {searching ? 'Stop' : 'Solve'}
    </button>
  );
}

export function Header() {
  const open = model.value;
  return (
    <header class="header">
      <h1 class="brand" aria-label="Stopewise">
        <Logo />
        <span>Stopewise</span>
      </h1>
      {open && <span class="document ellipsis">{open.files[0]?.name}</span>}
      {open?.example && <span class="badge">Synthetic</span>}
      <span class="spacer" />
      {open && <UndoButtons />}
      <OpenMenu />
      {open && <DownloadMenu />}
      {open && (
        <Popover label="Share" icon={<Link size={16} />}>
          {() => <LinkPanel />}
        </Popover>
      )}
      <button
        type="button"
        class="button icon"
        aria-label={`Switch to the ${dark.value ? 'light' : 'dark'} theme`}
        onClick={toggleTheme}
      >
        {dark.value ? <Sun size={16} /> : <Moon size={16} />}
      </button>
      {open && <SolveButton />}
    </header>
  );
}
