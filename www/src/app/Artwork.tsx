/** The logo, and the welcome page's sketch of a mine. */

export function Logo() {
  return (
    <svg width="24" height="24" viewBox="0 0 32 32" aria-hidden="true">
      <rect width="32" height="32" rx="7" fill="#0b4f66" />
      <path d="M8 5v21h18M8 15.5h18" fill="none" stroke="#fff" stroke-width="2" />
      <path d="M12 7h5v6h-5zM19 17.5h6v6h-6z" fill="#f5c542" />
      <path d="M19 9h6v4h-6zM12 19.5h5v4h-5z" fill="#4ac1a8" />
    </svg>
  );
}

/** For each level from the bottom up, each stope's start along strike, length, height and colour. */
const LEVELS: [start: number, length: number, height: number, colour: string][][] = [
  [
    [112, 40, 34, '#31688e'],
    [162, 54, 46, '#35b779'],
    [226, 36, 40, '#26828e'],
  ],
  [
    [62, 36, 34, '#26828e'],
    [108, 54, 46, '#fde725'],
    [172, 46, 46, '#90d743'],
    [228, 34, 30, '#31688e'],
  ],
  [
    [36, 36, 30, '#3e4989'],
    [82, 50, 46, '#6ece58'],
    [142, 42, 40, '#1f9e89'],
  ],
];
const LEVEL_SPACING = 72;
const STOPE_WIDTH = 26;

/** Along strike, across it and up, to the picture. */
function path(...points: [number, number, number][]): string {
  return `M${points.map(([along, across, up]) => `${60 + 0.94 * along + 0.8 * across},${232 + 0.2 * along - 0.42 * across - up}`).join('L')}`;
}

export function Sketch() {
  const surface = LEVELS.length * LEVEL_SPACING + 4;
  return (
    <svg viewBox="0 -50 420 360" aria-hidden="true" stroke-linejoin="round" stroke-linecap="round">
      <path
        d={`${path([-30, -34, surface], [300, -34, surface], [300, 80, surface], [-30, 80, surface])}z`}
        fill="var(--border)"
        fill-opacity="0.6"
      />
      {LEVELS.map((stopes, level) => {
        const floor = level * LEVEL_SPACING;
        const end = Math.max(...stopes.map(([start, length]) => start + length));
        return (
          <g key={level}>
            {stopes.map(([start, length, height, colour]) => {
              const [far, roof, back] = [start + length, floor + height, 12 + STOPE_WIDTH];
              const side = path([far, 12, floor], [far, back, floor], [far, back, roof], [far, 12, roof]);
              const top = path([start, 12, roof], [far, 12, roof], [far, back, roof], [start, back, roof]);
              return (
                <g key={start}>
                  <path
                    d={`${path([start, 12, floor], [far, 12, floor], [far, 12, roof], [start, 12, roof])}z${side}z${top}z`}
                    fill={colour}
                  />
                  <path d={side} fill="#000" fill-opacity="0.25" />
                  <path d={top} fill="#fff" fill-opacity="0.3" />
                </g>
              );
            })}
            <path d={path([10, 0, floor], [end, 0, floor])} stroke="var(--scene-drift)" stroke-width="3.5" />
          </g>
        );
      })}
      <path d={path([10, 0, 0], [10, 0, surface])} stroke="var(--scene-access)" stroke-width="6" />
      <path
        d={`${path([-2, 0, surface], [10, 0, surface + 28], [22, 0, surface])}z`}
        fill="none"
        stroke="var(--scene-access)"
        stroke-width="3"
      />
    </svg>
  );
}
