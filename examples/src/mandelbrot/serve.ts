// Serves the page on this machine: node examples/dist/mandelbrot/serve.js [port]
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Four workers, one queue</title>
<style>
  body { max-width: 960px; margin: 1rem auto; font: 15px/1.4 system-ui; color: #ddd; background: #14161c }
  canvas { display: block; width: 100%; cursor: zoom-in }
  ul { display: flex; flex-wrap: wrap; gap: 0 2em; margin: 0; padding: 0; list-style: none }
</style>
<h1>Four workers, one queue</h1>
<p>Each worker takes the next tile from a ThreadGroup; a dot shows whose it was. Click to zoom in, shift-click to zoom out.</p>
<canvas aria-label="The Mandelbrot set"></canvas>
<p><output></output></p>
<ul></ul>
<script type="module" src="page.js"></script>`;

const { outputFiles } = await build({
  entryPoints: ['page.js', 'worker.js'].map((name) =>
    fileURLToPath(new URL(name, import.meta.url)),
  ),
  bundle: true,
  write: false,
  outdir: 'scripts',
  format: 'esm',
  tsconfigRaw: {},
});

const server = createServer((request, response) => {
  const script = outputFiles.find(({ path }) => request.url === `/${basename(path)}`);
  response.writeHead(200, {
    'Content-Type': script ? 'text/javascript' : 'text/html',
    // Without these two, the browser withholds SharedArrayBuffer.
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Embedder-Policy': 'require-corp',
  });
  response.end(script?.contents ?? PAGE);
});

server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => {
  console.log(`Open http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
