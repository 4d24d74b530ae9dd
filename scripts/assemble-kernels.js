// Assembles fast/tuned/kernels.wat into a module that bundlers and browsers can load as it is.
import { readFileSync, writeFileSync } from 'node:fs';
import loadWabt from 'wabt';

const [target = 'fast/tuned/kernels.generated.ts'] = process.argv.slice(2);
const source = readFileSync('fast/tuned/kernels.wat', 'utf8');
const { buffer } = (await loadWabt()).parseWat('kernels.wat', source, { simd: true }).toBinary({});
const base64 = btoa(String.fromCharCode(...buffer));
writeFileSync(
  target,
  `// Written by \`npm run kernels\` from kernels.wat.\nexport const KERNELS_BASE64: string =\n  '${base64}';\n`,
);
