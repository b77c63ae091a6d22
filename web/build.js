// Builds the npm packages into their dist folders, and into assets all that the lustra command carries: the viewer, and
// for each engine its package and its example.
import { execSync } from 'node:child_process';
import { copyFileSync, cpSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { nodesPlugin } from './translate-nodes.js';
import { wgslPlugin } from './translate-wgsl.js';

const loader = { '.glsl': 'text', '.frag': 'text' };
const common = { bundle: true, target: 'es2022', loader, plugins: [nodesPlugin, wgslPlugin], logLevel: 'warning' };
const library = { ...common, format: 'esm', packages: 'external' };
// A page's bundle is copied to web sites alone, so it opens with the licences of what it holds.
const licence = (file) => `/*! ${file}\n${readFileSync(`node_modules/${file}`, 'utf8')}*/`;
const page = (licences) => ({
    ...common,
    outdir: 'assets',
    minify: true,
    banner: { js: [...licences, 'ktx-parse/LICENSE'].map(licence).join('\n') },
});
const engines = {
    three: { folder: '.', licences: ['three/LICENSE'] },
    babylon: { folder: './babylon', licences: ['@babylonjs/core/NOTICE.md', '@babylonjs/core/license.md'] },
};
const run = (command) => execSync(command, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

['dist', 'babylon/dist', 'assets'].forEach((folder) => rmSync(folder, { recursive: true, force: true }));
await Promise.all([
    // Split, so that both entry points have the same SphereSet.
    build({ ...library, entryPoints: ['src/index.ts', 'src/webgpu/index.ts'], outdir: 'dist', splitting: true }),
    build({ ...library, entryPoints: ['src/babylon/index.ts'], outdir: 'babylon/dist' }),
    build({ ...page(engines.three.licences), entryPoints: { viewer: 'viewer/main.ts' }, format: 'esm' }),
    build({ ...common, entryPoints: ['viewer/viewer.css'], outdir: 'assets', minify: true }),

    // Classic scripts, as browsers refuse modules on a page opened from the disk.
    ...Object.entries(engines).map(([name, { licences }]) =>
        build({ ...page(licences), entryPoints: { [`example.${name}`]: `example/${name}.ts` }, format: 'iife' }),
    ),
]);
copyFileSync('viewer/viewer.html', 'assets/viewer.html');
copyFileSync('viewer/icon.svg', 'assets/icon.svg');

run('tsc --project tsconfig.types.json --noCheck --noResolve');
cpSync('dist/core', 'babylon/dist/core', { recursive: true });
renameSync('dist/babylon', 'babylon/dist/babylon');

// Three's tarball comes last, as MSBuild takes its date for that of a complete build.
for (const [name, { folder }] of Object.entries(engines).reverse()) {
    // An export's example is one file.
    const [example, sky] = [name, 'sunnySky'].map((file) => readFileSync(`example/${file}.ts`, 'utf8'));
    writeFileSync(`assets/example.${name}.ts`, `${example.replace(/^import .*sunnySky.*\n/m, '')}\n${sky}`);
    copyFileSync('../THIRD-PARTY-NOTICES.txt', `${folder}/dist/THIRD-PARTY-NOTICES.txt`);
    const tarball = run(`npm pack ${folder} --silent --pack-destination assets`).trim();
    renameSync(`assets/${tarball}`, `assets/lustra-${name}.tgz`);
}
