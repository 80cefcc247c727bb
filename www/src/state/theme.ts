import { computed, signal } from '@preact/signals';

type Theme = 'light' | 'dark';

const KEY = 'stopewise-theme';
const query = matchMedia('(prefers-color-scheme: dark)');
const systemIsDark = signal(query.matches);
query.addEventListener('change', () => (systemIsDark.value = query.matches));

const chosen = signal<Theme | null>(null);
export const dark = computed(() => (chosen.value ? chosen.value === 'dark' : systemIsDark.value));

function choose(theme: Theme | null): void {
  document.documentElement.dataset.theme = theme ?? '';
  chosen.value = theme;
}

/** Anything but a theme's name is ignored. */
export function applyTheme(theme: string | null): void {
  if (theme === 'light' || theme === 'dark') choose(theme);
}

/** A browser may refuse storage, as in a sandboxed frame. The theme then lasts until the page closes. */
function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch (error) {
    console.warn(error);
  }
}

export function restoreTheme(): void {
  withStorage((storage) => applyTheme(storage.getItem(KEY)));
}

/** For a picture that will be printed. `draw` runs before the browser paints, so the user sees no change. */
export function inLightTheme<T>(draw: () => T): T {
  const before = chosen.value;
  choose('light');
  try {
    return draw();
  } finally {
    choose(before);
  }
}

export function toggleTheme(): void {
  const theme = dark.value ? 'light' : 'dark';
  applyTheme(theme);
  withStorage((storage) => storage.setItem(KEY, theme));
}
