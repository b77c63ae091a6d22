// An esbuild plugin that translates our GLSL into JavaScript that builds three's nodes, from which WebGPURenderer
// writes both WGSL and GLSL. The module 'lustra:nodes' maps the text of each file to a function of the linker in
// src/webgpu/ShaderNodes.ts. Three's own parser reads the GLSL, and is not shipped.
import { readdirSync, readFileSync } from 'node:fs';
import GLSLDecoder from 'three/addons/transpiler/GLSLDecoder.js';

const FOLDERS = ['../shaders', '../shaders/web'];
const OPERATORS = {
    '+': 'add',
    '-': 'sub',
    '*': 'mul',
    '/': 'div',
    '<': 'lessThan',
    '>': 'greaterThan',
    '<=': 'lessThanEqual',
    '>=': 'greaterThanEqual',
    '==': 'equal',
    '!=': 'notEqual',
    '&&': 'and',
    '||': 'or',
};

const ASSIGNMENT = /^[-+*/]?=$/;

// The parser takes no braces in a name, so a field is spelt like this for it.
const FIELD = /FIELD_(\w+?)_END/g;

export const nodesPlugin = {
    name: 'nodes',
    setup(build) {
        build.onResolve({ filter: /^lustra:nodes$/ }, ({ path }) => ({ path, namespace: 'nodes' }));
        build.onLoad({ filter: /./, namespace: 'nodes' }, () => {
            const paths = FOLDERS.flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));
            const files = paths.filter((path) => path.endsWith('.glsl'));
            const imports = files.map((path, i) => `import file${i} from '${path}';\n`);
            const entries = files.map((path, i) => `[file${i}, ${translate(readFileSync(path, 'utf8'))}]`);
            return { contents: `${imports.join('')}export default new Map([${entries}]);`, resolveDir: '.' };
        });
    },
};

// Uniforms and prototypes are dropped, as the linker finds everything by its name.
function translate(glsl) {
    const plain = glsl
        .replace(/^(uniform .*|\w+ \w+\(.*\));$/gm, '')
        .replaceAll('highp ', '')
        .replace(/\{\{(\w+)\}\}/g, 'FIELD_$1_END');
    const { body } = new GLSLDecoder().parse(plain);
    return `({ define, get, call, field, text, each, variable, constant, element }) => {${statements(body)}}`;
}

// As a line of text does, a statement with fields runs once for each item of their lists. `locals` has the names that
// JavaScript's own scopes hold and those that are assigned to, and is undefined outside a function.
function statements(body, locals) {
    const repeated = (syntax) => {
        const code = statement(syntax, locals);
        const names = [...code.matchAll(/(?:field|text)\(('\w+')\)/g)].map(([, name]) => name);
        const mayRepeat = syntax.isOperator || syntax.isConditional;
        return mayRepeat && names.length > 0 ? `each([${names}], ({ field, text }) => {${code}});` : code;
    };
    return body.map(repeated).join('\n');
}

function statement(syntax, locals) {
    const of = (part) => expression(part, locals);
    if (syntax.isComment) {
        return '';
    } else if (syntax.isFunctionDeclaration) {
        const names = syntax.params.map(({ name }) => name);
        const scope = { names: new Set(names), assigned: new Set(assignedIn(syntax)) };
        const copies = names.map((name) => `$${name} = ${kept(name, `$${name}`, scope)};`).join('');
        const body = copies + statements(syntax.body, scope);
        return `define('${syntax.name}/${names.length}', (${names.map((name) => `$${name}`)}) => {${body}});`;
    } else if (syntax.isVariableDeclaration) {
        const { type, name, value, immutable, next } = syntax;
        const first = value ? of(value) : `call('${type}', ${Array(type === 'mat4' ? 16 : 1).fill(0)})`;
        const node = immutable ? first : kept(name, first, locals);
        const code = locals?.names.add(name) ? `const $${name} = ${node};` : `define('${name}', ${node});`;
        return next ? code + statement(next, locals) : code;
    } else if (syntax.isReturn) {
        return `return ${of(syntax.value)};`;
    } else if (syntax.isBreak) {
        return "call('Break');";
    } else if (syntax.isFor) {
        const start = statement(syntax.initialization, locals);
        const body = statements([...syntax.body, syntax.afterthought], locals);
        return `{${start} call('Loop', ${of(syntax.condition)}, () => {${body}});}`;
    } else if (syntax.isConditional && !syntax.elseConditional) {
        const body = syntax.body.map((inner) => statement(inner, locals)).join('');
        const known = switchOf(syntax.cond);
        return known ? `if (${known}) {${body}}` : `call('If', ${of(syntax.cond)}, () => {${body}});`;
    }

    return `${of(syntax)};`;
}

// A condition `{{FIELD}} > 0` is decided in JavaScript, so that no nodes are built for a part that is switched off.
function switchOf({ type, left, right }) {
    const [field] = type === '>' && left.isAccessor && right.value === '0' ? left.property.matchAll(FIELD) : [];
    return field && `text('${field[1]}') > 0`;
}

// Three gives each variable a place in WGSL's private memory, of which a browser need offer only 8 KiB. So a value that
// never changes is kept as a constant.
function kept(name, value, locals) {
    return `${!locals || locals.assigned.has(name) ? 'variable' : 'constant'}(${value})`;
}

// The variables that a piece of syntax assigns to, in whole or in part.
function assignedIn(syntax) {
    const isAssignment = syntax.isUnary ? syntax.type === '++' : syntax.isOperator && ASSIGNMENT.test(syntax.type);
    const root = (place) => (place.isAccessor ? place.property.split('.')[0] : root(place.object ?? place.left));
    const parts = Object.entries(syntax).flatMap(([key, part]) => (key === 'parent' ? [] : part));
    const inner = parts.filter((part) => part?.isASTNode).flatMap(assignedIn);
    return isAssignment ? [root(syntax.left ?? syntax.expression), ...inner] : inner;
}

function expression(syntax, locals) {
    const of = (part) => expression(part, locals);
    const { type, left, right } = syntax;
    if (syntax.isNumber) {
        return `call('${type}', ${syntax.value})`;
    } else if (syntax.isAccessor) {
        const [name, ...swizzles] = syntax.property.split('.');
        const [field] = name.matchAll(FIELD);
        const whole = field ? `field('${field[1]}')[0]` : locals?.names.has(name) ? `$${name}` : `get('${name}')`;
        return [whole, ...swizzles].join('.');
    } else if (syntax.isAccessorElements) {
        const step = (whole, { isStaticElement, value }) =>
            isStaticElement ? `${whole}.${value.property}` : `element(${whole}, ${of(value)})`;
        return syntax.elements.reduce(step, of(syntax.object));
    } else if (syntax.isFunctionCall) {
        // A field of several floats gives as many arguments.
        const given = syntax.params.map(of).map((code) => code.replace(/^(field\('\w+'\))\[0\]$/, '...$1'));
        return `call(\`${syntax.name.replace(FIELD, "${text('$1')}")}\`, ${given})`;
    } else if (syntax.isTernary) {
        const known = switchOf(syntax.cond);
        return known
            ? `(${known} ? ${of(left)} : ${of(right)})`
            : `call('select', ${of(syntax.cond)}, ${of(left)}, ${of(right)})`;
    } else if (syntax.isUnary && type === '-') {
        return `call('negate', ${of(syntax.expression)})`;
    } else if (syntax.isUnary && type === '!') {
        return `call('not', ${of(syntax.expression)})`;
    } else if (syntax.isUnary && type === '++') {
        return `${of(syntax.expression)}.addAssign(1)`;
    } else if (syntax.isOperator && type in OPERATORS) {
        return `call('${OPERATORS[type]}', ${of(left)}, ${of(right)})`;
    } else if (syntax.isOperator && type === '.') {
        return `${of(left)}.${right.property}`;
    } else if (syntax.isOperator && ASSIGNMENT.test(type)) {
        return `${of(left)}.${type === '=' ? 'assign' : `${OPERATORS[type[0]]}Assign`}(${of(right)})`;
    }

    throw new Error(`A shader has a ${syntax.constructor.name} ${type ?? ''} that cannot be turned into nodes.`);
}
