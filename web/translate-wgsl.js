// An esbuild plugin that translates our GLSL into WGSL for Babylon.js, by the rules in shaders/rules. The module
// 'lustra:wgsl' maps the text of each file to its translation.
import { readdirSync, readFileSync } from 'node:fs';

const FOLDERS = ['../shaders', '../shaders/web', '../shaders/babylon'];
const RULES = ['../shaders/rules/babylon.txt', '../shaders/rules/wgsl.txt'];
const TYPE = String.raw`\b(bool|int|float|i?vec[234]|mat[234])\b`;

// Babylon's preprocessor goes by lines, and would take a comment's words for declarations.
const COMMENT = / *(\/\/.*|\/\*[^]*?\*\/)/g;

const read = (path) => readFileSync(path, 'utf8').replaceAll('\r', '');

export const wgslPlugin = {
    name: 'wgsl',
    setup(build) {
        build.onResolve({ filter: /^lustra:wgsl$/ }, ({ path }) => ({ path, namespace: 'wgsl' }));
        build.onLoad({ filter: /./, namespace: 'wgsl' }, () => {
            const paths = FOLDERS.flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));
            const files = paths.filter((path) => path.endsWith('.glsl'));
            const rules = RULES.flatMap((path) => [...read(path).matchAll(/^([^#\s].*)((?:\n {4}.*)*)/gm)]);
            const imports = files.map((path, i) => `import file${i} from '${path}';\n`);
            const entries = files.map((path, i) => `[file${i}, ${JSON.stringify(translate(read(path), rules))}]`);
            return { contents: `${imports.join('')}export default new Map([${entries}]);`, resolveDir: '.' };
        });
    },
};

function translate(glsl, rules) {
    const apply = (text, [, pattern, replacement]) =>
        text.replace(RegExp(pattern.replaceAll('TYPE', TYPE), 'gm'), replacement.replaceAll('\n    ', '\n').trim());
    return rules.reduce(apply, glsl.replace(COMMENT, '')).replace(COMMENT, '');
}
