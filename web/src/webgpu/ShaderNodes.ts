import translations from 'lustra:nodes';
import { renamed, type ShaderSource } from '../core/ShaderSource.js';
import { itemsOf } from '../core/template.js';
import { BUILT_INS, tsl, type Operation, type Value } from './builtIns.js';

/**
 * Our shaders as three's nodes, from the code that `translate-nodes.js` made of them. Calls are inlined, and add
 * statements as they go, so it must be used while three builds a shader.
 */
export class ShaderNodes {
    // Variables by their names, and functions by their names and numbers of parameters.
    readonly #globals: Record<string, unknown> = {};

    /** `given` has the uniforms, as nodes or textures, and any functions that the sources leave undefined. */
    link(sources: readonly ShaderSource[], given: Record<string, unknown>): void {
        Object.assign(this.#globals, given);
        sources.forEach((source) => source.files.forEach((file) => translations.get(file)!(this.#linker(source))));
    }

    call(name: string, ...given: unknown[]): Value {
        const own = this.#globals[`${name}/${given.length}`] as Operation | undefined;
        return own ? (constant(own(...given)) as Value) : ((BUILT_INS[name] ?? tsl(name)) as Operation)(...given);
    }

    /** A global variable of the sources. */
    variable(name: string): Value {
        return this.#globals[name] as Value;
    }

    // What the translation of a file calls. A statement that is repeated gets a linker for each item.
    #linker(source: ShaderSource, item = 0): object {
        const { fields } = source;
        const text = (name: string): unknown => (Array.isArray(fields[name]) ? fields[name][item] : fields[name]);
        return {
            define: (name: string, value: unknown) => (this.#globals[renamed(name, source)] = value),
            get: (name: string) => this.#globals[renamed(name, source)],
            call: (name: string, ...given: unknown[]) => this.call(renamed(name, source), ...given),
            field: (name: string) => constants(name, text(name)),
            each: (names: string[], run: (linker: object) => void) =>
                itemsOf(names, fields).forEach((each) => run(this.#linker(source, each))),
            text,
            variable: (value: Value | Value[]) => (Array.isArray(value) ? value : value.toVar()),
            constant,
            element: (whole: Value | Value[], index: Value) =>
                (Array.isArray(whole) ? tsl('array')(whole).toVar() : whole).element(index),
        };
    }
}

function constants(name: string, value: unknown): Value[] {
    if (value === undefined) {
        throw new Error(`No value for ${name}.`);
    }

    return value instanceof Float32Array ? [...value].map((each) => tsl('float')(each)) : [tsl('int')(value)];
}

const madeConstant = new WeakSet<Value>();

// GLSL passes by value. A constant needs no copy, and nor do textures and constant arrays, which are not nodes.
function constant(value: unknown): unknown {
    const node = value as Value | undefined;
    if (!node?.toConst || madeConstant.has(node)) {
        return value;
    }

    const copy = node.toConst();
    madeConstant.add(copy);
    return copy;
}
