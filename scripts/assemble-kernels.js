// Compiles the kernels of fast/tuned/ to WebAssembly, as a module that bundlers and browsers can load as it is.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import asc from 'assemblyscript/asc';
import loadWabt from 'wabt';

const [target = 'fast/tuned/wasm/generated.ts'] = process.argv.slice(2);
const read = (path) => readFileSync(`fast/tuned/${path}`, 'utf8');

/** AssemblyScript asks for "x.js.ts" where the source imports "x.js", and does not know `type` imports. */
function readFile(path) {
  const [name] = basename(path).split('.');
  if (!path.endsWith('.ts')) return null;
  return name === 'memory' || name === 'dense'
    ? read(`wasm/${name}.as`)
    : read(`portable/${name}.ts`).replace(/\btype (?=Int|Real)/g, '');
}

let portable;
const flags = '-O3 --runtime stub --noAssert --importMemory --noExportMemory --enable nontrapping-f2i'.split(
  ' ',
);
const { error } = await asc.main(['index.ts', '--outFile', 'portable.wasm', ...flags], {
  readFile,
  writeFile: (_, bytes) => (portable = bytes),
  stderr: process.stderr,
});
if (error) throw error;
const { buffer: dense } = (await loadWabt())
  .parseWat('dense.wat', read('wasm/dense.wat'), { simd: true })
  .toBinary({});

const constant = (name, bytes) =>
  `export const ${name}: string =\n  '${btoa(String.fromCharCode(...bytes))}';\n`;
writeFileSync(
  target,
  `// Written by \`npm run kernels\`.\n${constant('DENSE_BASE64', dense)}${constant('PORTABLE_BASE64', portable)}`,
);
