// The report's script. Plot and D3 are copied into every report, and their licence asks for its notice in each copy.
import { readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const licenceOf = (name) => readFileSync(`node_modules/${name}/LICENSE`, 'utf8');
const d3Copyright = licenceOf('d3').split('\n')[0];

buildSync({
  entryPoints: ['src/report/browser/main.ts'],
  outfile: 'dist/report/browser.js',
  bundle: true,
  minify: true,
  logLevel: 'warning',
  banner: { js: `/*! Holds parts of D3 and Observable Plot.\n${d3Copyright}\n${licenceOf('@observablehq/plot')}*/` },
});
