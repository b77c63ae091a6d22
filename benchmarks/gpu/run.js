// Bundles the benchmark with the three.js package as it was last built, and runs it. The bundle's folder also gets
// Dawn, so a copy of it runs on a machine of the same kind that has Node.js alone.
import { cpSync, existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import process from 'node:process';
import { fileURLToPath, pathToFileURL, URL } from 'node:url';

const path = (relative) => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const [library, webgpu] = [path('web/dist/webgpu/index.js'), path('tests/judges/node_modules/webgpu')];
if (!existsSync(library) || !existsSync(webgpu)) {
    process.stderr.write('First run "npm ci" in web and in tests/judges, and "npm run build" in web.\n');
    process.exit(2);
}

const folder = path('artifacts/gpu-benchmark');
createRequire(path('web/'))('esbuild').buildSync({
    entryPoints: [path('benchmarks/gpu/main.js')],
    outfile: `${folder}/main.mjs`,
    bundle: true,
    format: 'esm',
    platform: 'node',
    nodePaths: [path('web/node_modules')],
    alias: { 'lustra-three/webgpu': library, webgpu },
    tsconfigRaw: {},
    logLevel: 'warning',
});

const dawn = `dist/${process.platform}-${process.platform === 'darwin' ? 'universal' : process.arch}`;
cpSync(`${webgpu}/${dawn}`, `${folder}/${dawn}`, { recursive: true });
await import(pathToFileURL(`${folder}/main.mjs`));
