// What an exported page has beside its bundle: its source, its decoders, and their licences.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';

const read = (file, encoding = 'utf8') => readFileSync(file, encoding).replaceAll('\r\n', '\n');

/** A module and those of ours that it imports, as one file with the packages' imports at its top. */
export function oneSourceFile(entry) {
    const [imports, bodies] = [[], new Map()];
    const add = (file) => {
        const body = read(file).replace(/^import [^;]*?'([^']+)';\n/gm, (line, from) => {
            const path = join(dirname(file), from.replace(/\.js$/, '.ts'));
            if (!from.startsWith('.')) {
                imports.push(line);
            } else if (!bodies.has(path)) {
                add(path);
            }

            return '';
        });
        bodies.set(file, body.trimStart().replace(/^export /gm, ''));
    };
    add(entry);
    return [imports.sort().join(''), ...bodies.values()].join('\n');
}

/** A banner for code that three's package carries without a licence file, from THIRD-PARTY-NOTICES.txt. */
export function noticeOf(name) {
    const [list, ...sections] = read('../THIRD-PARTY-NOTICES.txt').split(/\n\n\n(?=.*\n-{9})/);
    const group = list.split('\n\n').find((lines) => lines.includes(`\n  ${name} `));
    const licence = sections.find((text) => text.startsWith(`The ${/^Under the (.*)/.exec(group)[1]}\n`));
    return `/*! ${group.split('\n').find((line) => line.startsWith(`  ${name} `)).trim()}\n\n${licence}\n*/`;
}

/** Classic scripts by their decoders' names. example/product/files.ts reads the files that they carry. */
export function decoderScripts() {
    const libs = 'node_modules/three/examples/jsm/libs';
    const carry = (folder, ...names) => {
        const files = Object.fromEntries(names.map((name) => [name, read(`${libs}/${folder}/${name}`, 'base64')]));
        return `Object.assign((globalThis.carriedFiles ??= {}), ${JSON.stringify(files)});\n`;
    };
    const options = { format: 'iife', globalName: 'MeshoptDecoder', minify: true };
    const meshopt = transformSync(read(`${libs}/meshopt_decoder.module.js`), options).code;
    const script = (notices, code) => [...notices.map(noticeOf), code].join('\n');
    return {
        draco: script(['Draco'], carry('draco/gltf', 'draco_wasm_wrapper.js', 'draco_decoder.wasm')),
        basis: script(['basis_universal', 'Zstandard'], carry('basis', 'basis_transcoder.js', 'basis_transcoder.wasm')),
        meshopt: script(['meshoptimizer'], `${meshopt}MeshoptDecoder = MeshoptDecoder.MeshoptDecoder;\n`),
    };
}
