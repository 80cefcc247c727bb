// Makes the site's exercises.html from docs/exercises.md, whose links are to `npm start`'s address.

import { readFileSync } from 'node:fs';
import { marked } from 'marked';

const FILE = 'exercises.html';
/** @param {string} path */
const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');

function page() {
  const text = read('../docs/exercises.md').replace(/<!-- repository only -->[^]*?<!-- end -->/, '');
  const body = marked
    .parse(text.replaceAll(/(?<=\d) (?=m\b|t\b|g\/t)/g, '&nbsp;'), { async: false })
    .replaceAll(/href="http:\/\/localhost:\d+\//g, 'target="_blank" href="./');
  return `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src 'self'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Stopewise exercises</title>
<link rel="icon" href="icon.svg">
<style>${read('src/styles/tokens.css')}${read('src/studies/exercises.css')}</style>
</head>
<body>
<main>
<a href="./">Stopewise</a>
${body}</main>
</body>
</html>
`;
}

/** @returns {import('vite').Plugin} */
export function exercises() {
  return {
    name: 'stopewise-exercises',
    configureServer(server) {
      server.middlewares.use(`/${FILE}`, (_, response) => response.setHeader('Content-Type', 'text/html').end(page()));
    },
    generateBundle() {
      this.emitFile({ type: 'asset', fileName: FILE, source: page() });
    },
  };
}
