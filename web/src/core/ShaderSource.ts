import { fill, type Fields } from './template.js';

/** Files of the repository's `shaders` folder, and what fills them in. */
export interface ShaderSource {
    readonly files: readonly string[];
    readonly fields: Fields;

    /** In a blend, the layer whose number its names carry. */
    readonly layer?: number;

    /** Under a finish, the word that goes into the names of a program's functions, as a later stage takes those. */
    readonly stage?: 'Set' | 'Body';

    /** Whether its floats must stay literals, as those of a constant array must. */
    readonly needsLiterals?: boolean;
}

/** A shader whose floats are the uniform `lustraConstants`, so that sets of the same shape share one program. */
export interface SharedGlsl {
    readonly code: string;
    readonly constants: number[];
}

/** Each layer of a blend keeps its own names under a prefix, and shares what the host defines. */
export function inLayer(text: string, layer?: number): string {
    return layer === undefined ? text : text.replace(/\blustra(?!Prefiltered|SoftCosine|Finish)/g, `layer${layer}`);
}

/** A text with the names that this source has in the whole shader. */
export function renamed(text: string, { stage, layer }: ShaderSource): string {
    const staged = text.replace(/\blustra(?=Eval|Highlight|Albedo|Environment|Rectangle)/g, `lustra${stage ?? ''}`);
    return inLayer(staged, layer);
}

export function toGlsl(sources: readonly ShaderSource[], writeFloat?: (value: number) => string): string {
    const write = (source: ShaderSource): string =>
        fill(renamed(source.files.join('\n'), source), source.fields, source.needsLiterals ? undefined : writeFloat);
    return sources.map(write).join('\n');
}

export function toSharedGlsl(sources: readonly ShaderSource[]): SharedGlsl {
    const values: number[] = [];
    const functions = toGlsl(sources, (value) => {
        const index = values.push(value) - 1;
        return `lustraConstants[${index >> 2}].${'xyzw'[index & 3]}`;
    });
    const vectors = Math.max(Math.ceil(values.length / 4), 1);
    return {
        code: `uniform highp vec4 lustraConstants[${vectors}];\n${functions}`,
        constants: Array.from({ length: 4 * vectors }, (_, index) => values[index] ?? 0),
    };
}
