// Builds the npm packages into their dist folders, and into assets all that the lustra command carries: the viewer, and
// for each engine its package, its example and its configurator, with the decoders that a product may need.
import { execSync } from 'node:child_process';
import { copyFileSync, cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { decoderScripts, noticeOf, oneSourceFile } from './page-files.js';
import { nodesPlugin } from './translate-nodes.js';
import { wgslPlugin } from './translate-wgsl.js';

const loader = { '.glsl': 'text', '.frag': 'text' };
const common = { bundle: true, target: 'es2022', loader, plugins: [nodesPlugin, wgslPlugin], logLevel: 'warning' };
const library = { ...common, format: 'esm', packages: 'external' };
// A page's bundle is copied to web sites alone, so it opens with the licences of what it holds.
const licence = (file) => `/*! ${file}\n${readFileSync(`node_modules/${file}`, 'utf8')}*/`;
const page = (licences, notices = []) => ({
    ...common,
    outdir: 'assets',
    minify: true,
    banner: { js: [...[...licences, 'ktx-parse/LICENSE'].map(licence), ...notices].join('\n') },
});
const engines = {
    three: { folder: '.', licences: ['three/LICENSE'], loaderParts: ['zstddec', 'Zstandard'] },
    babylon: {
        folder: './babylon',
        licences: ['@babylonjs/core/NOTICE.md', '@babylonjs/core/license.md'],
        loaderParts: [],
    },
};
const babylonEntries = ['src/babylon/index.ts', 'src/babylon/gltf/index.ts'];
const run = (command) => execSync(command, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

['dist', 'babylon/dist', 'assets'].forEach((folder) => rmSync(folder, { recursive: true, force: true }));
await Promise.all([
    // Split, so that both entry points have the same SphereSet.
    build({ ...library, entryPoints: ['src/index.ts', 'src/webgpu/index.ts'], outdir: 'dist', splitting: true }),
    build({ ...library, entryPoints: ['src/gltf-transform/index.ts'], outdir: 'dist/gltf-transform' }),
    build({ ...library, entryPoints: babylonEntries, outdir: 'babylon/dist', splitting: true }),
    build({
        ...page(engines.three.licences, engines.three.loaderParts.map(noticeOf)),
        entryPoints: { viewer: 'viewer/main.ts' },
        format: 'esm',
    }),
    build({ ...common, entryPoints: ['viewer/viewer.css'], outdir: 'assets', minify: true }),

    // Classic scripts, as browsers refuse modules on a page opened from the disk.
    ...Object.entries(engines).flatMap(([name, { licences, loaderParts }]) => [
        build({ ...page(licences), entryPoints: { [`example.${name}`]: `example/${name}.ts` }, format: 'iife' }),
        build({
            ...page(licences, loaderParts.map(noticeOf)),
            entryPoints: { [`example.product.${name}`]: `example/product/${name}.ts` },
            format: 'iife',
            define: { 'import.meta.url': 'location.href' },

            // Otherwise esbuild never runs some modules that Babylon also loads on demand, such as that of bones.
            ignoreAnnotations: true,
        }),
    ]),
]);
for (const [name, script] of Object.entries(decoderScripts())) {
    writeFileSync(`assets/example.decoder.${name}.js`, script);
}

copyFileSync('viewer/viewer.html', 'assets/viewer.html');
copyFileSync('viewer/icon.svg', 'assets/icon.svg');
copyFileSync('viewer/product/worker.js', 'assets/viewer.worker.js');
const decoders = {
    'draco/gltf': ['draco_wasm_wrapper.js', 'draco_decoder.wasm'],
    basis: ['basis_transcoder.js', 'basis_transcoder.wasm'],
};
for (const [folder, files] of Object.entries(decoders)) {
    const libs = 'node_modules/three/examples/jsm/libs';
    files.forEach((file) => copyFileSync(`${libs}/${folder}/${file}`, `assets/viewer.${file}`));
}

run('tsc --project tsconfig.types.json --noCheck --noResolve');
cpSync('dist/core', 'babylon/dist/core', { recursive: true });
renameSync('dist/babylon', 'babylon/dist/babylon');

for (const name of Object.keys(engines)) {
    writeFileSync(`assets/example.${name}.ts`, oneSourceFile(`example/${name}.ts`));
    writeFileSync(`assets/example.product.${name}.ts`, oneSourceFile(`example/product/${name}.ts`));
}

// The library carries the exports' files zipped, at a quarter of their size.
for (const name of readdirSync('assets').filter((name) => name.startsWith('example.'))) {
    writeFileSync(`assets/${name}.gz`, gzipSync(readFileSync(`assets/${name}`)));
    rmSync(`assets/${name}`);
}

// Three's tarball comes last, as MSBuild takes its date for that of a complete build.
for (const [name, { folder }] of Object.entries(engines).reverse()) {
    copyFileSync('../THIRD-PARTY-NOTICES.txt', `${folder}/dist/THIRD-PARTY-NOTICES.txt`);
    const tarball = run(`npm pack ${folder} --silent --pack-destination assets`).trim();
    renameSync(`assets/${tarball}`, `assets/lustra-${name}.tgz`);
}
