// What the page's flat canvases were last given to draw, so that tests can find and check what is in a picture.

/** For `site.open`. Each canvas keeps its texts and its rings until it is cleared. */
export function watchCanvases(page) {
  return page.addInitScript(() => {
    const pen = CanvasRenderingContext2D.prototype;
    const hear = (name, note) => {
      const own = pen[name];
      pen[name] = function (...given) {
        note(this, ...given);
        return own.apply(this, given);
      };
    };
    hear('scale', ({ canvas }) => (canvas.drawn = { texts: [], rings: [] }));
    hear('fillText', ({ canvas }, text, x, y) => canvas.drawn?.texts.push({ text, x, y }));
    hear('arc', ({ canvas }, x, y, radius) => radius > 5 && canvas.drawn?.rings.push({ x, y }));
  });
}

/** The texts and the accesses' rings of the 3D view, by their places in the window. The chosen access's is first. */
export function inView(page, selector = '.stage canvas:last-child') {
  return page.locator(selector).evaluate(async (canvas) => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    const { left, top } = canvas.getBoundingClientRect();
    const inWindow = (items) => items.map((item) => ({ ...item, x: item.x + left, y: item.y + top }));
    return { texts: inWindow(canvas.drawn.texts), rings: inWindow(canvas.drawn.rings) };
  });
}

/** From a plan's or a section's readings, to the right and upwards, to pixels of its canvas. It goes by the ticks. */
async function rulerOfCut(page) {
  await page.locator('.cut canvas[aria-busy=false]').waitFor();
  const [{ texts }, box] = [await inView(page, '.cut canvas'), await page.locator('.cut canvas').boundingBox()];
  const ticks = texts
    .map(({ text, x, y }) => ({ x: x - box.x, y: y - box.y, value: Number(text.replace('−', '-')) }))
    .filter(({ value }) => Number.isFinite(value));
  const along = (way, on) => {
    const [first, next] = on;
    return (value) => first[way] + ((value - first.value) * (next[way] - first[way])) / (next.value - first.value);
  };
  const [lowest, leftmost] = [Math.max(...ticks.map(({ y }) => y)), Math.min(...ticks.map(({ x }) => x))];
  const [foot, side] = [ticks.filter(({ y }) => y === lowest), ticks.filter(({ x }) => x === leftmost)];
  return ([right, up]) => [along('x', foot)(right), along('y', side)(up)];
}

/** For each point of the open cut, whether a theme's colour, such as `scene-drift`, is within two pixels of it. */
export async function hasColour(page, token, points) {
  return page.locator('.cut canvas').evaluate(
    (canvas, [name, pixels]) => {
      const wanted = getComputedStyle(canvas).getPropertyValue(`--${name}`).match(/\d+/g).map(Number);
      return pixels.map(([x, y]) => {
        const { data } = canvas.getContext('2d').getImageData(Math.round(x) - 2, Math.round(y) - 2, 5, 5);
        return data.some((_, at) => at % 4 === 0 && wanted.every((part, k) => Math.abs(data[at + k] - part) < 24));
      });
    },
    [token, points.map(await rulerOfCut(page))],
  );
}
