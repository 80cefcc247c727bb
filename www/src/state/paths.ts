/** Settings are named as the core names them in its problems, such as `zones[0].heights`. */

type Tree = Record<string, unknown>;

export function isTree(value: unknown): value is Tree {
  return typeof value === 'object' && value !== null;
}

export function keysOf(path: string): string[] {
  return path.split(/[.[\]]+/).filter(Boolean);
}

export function valueAt(root: unknown, path: string): unknown {
  return keysOf(path).reduce((node, key) => (isTree(node) && Object.hasOwn(node, key) ? node[key] : undefined), root);
}

/** A copy of `root` with one value replaced, or with `undefined` removed. */
export function withValue<Root>(root: Root, path: string, value: unknown): Root {
  const replace = (node: unknown, [key, ...rest]: string[]): unknown => {
    if (key === undefined) return value;
    const child = replace(valueAt(node, key), rest);
    if (/^\d+$/.test(key)) {
      const list: unknown[] = Array.isArray(node) ? [...(node as unknown[])] : [];
      list.splice(Number(key), 1, ...(child === undefined ? [] : [child]));
      return list;
    }
    const entries = Object.entries({ ...(isTree(node) ? node : {}), [key]: child });
    return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined));
  };
  return replace(root, keysOf(path)) as Root;
}

/** Each value that is no object, by its path. A list is one value. */
export function leaves(value: unknown, path = ''): [path: string, value: unknown][] {
  if (!isTree(value) || Array.isArray(value)) return [[path, value]];
  return Object.entries(value).flatMap(([key, child]) => leaves(child, path ? `${path}.${key}` : key));
}

/** Whether `path` is `ancestor` or lies inside it. */
export function isWithin(path: string | null | undefined, ancestor: string): boolean {
  return path === ancestor || [`${ancestor}.`, `${ancestor}[`].some((start) => path?.startsWith(start));
}

/** Paths as they are once an item of `list` is removed: those within it go, and those of later items move up. */
export function renumbered(paths: readonly string[], list: string, index: number): string[] {
  const moved = (whole: string, place: string) => (Number(place) > index ? `[${Number(place) - 1}]` : whole);
  return paths
    .filter((path) => !isWithin(path, `${list}[${index}]`))
    .map((path) => (isWithin(path, list) ? path.replace(/\[(\d+)]/, moved) : path));
}

/** The fewest changes, by path, that turn `from` into `to`. A list that changes its length is replaced whole. */
export function differences(from: unknown, to: unknown, path = ''): [path: string, value: unknown][] {
  if (JSON.stringify(from ?? null) === JSON.stringify(to ?? null)) return [];
  if (!isTree(from) || !isTree(to) || (Array.isArray(to) && from.length !== to.length)) return [[path, to ?? null]];
  const keys = [...new Set([...Object.keys(from), ...Object.keys(to)])];
  return keys.flatMap((key) => differences(from[key], to[key], path ? `${path}.${key}` : key));
}
