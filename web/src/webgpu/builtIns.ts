import { FloatType, NearestFilter, type Data3DTexture, type DataArrayTexture, type Texture } from 'three';
import * as TSL from 'three/tsl';
import { lacking } from './hooks.js';

/** A node of any type. TSL's own declarations want static types, which translated GLSL does not carry. */
export interface Value {
    toVar(): Value;
    toConst(): Value;
    assign(value: Value): void;
    element(index: Value): Value;
}

export type Operation = (...given: unknown[]) => Value;

/** TSL's function of this name. Most have the same name as in GLSL. */
export function tsl(name: string): Operation {
    const operation = (TSL as unknown as Partial<Record<string, Operation>>)[name];
    if (!operation) {
        throw lacking(`the TSL function ${name}`);
    }

    return operation;
}

export function swizzle(value: unknown, parts: string): Value {
    return (value as Record<string, Value>)[parts];
}

/** A direction or an offset under a 4 x 4 matrix. Unlike `transformDirection`, it keeps the length. */
export function turn(matrix: unknown, vector: unknown): Value {
    return swizzle(tsl('mul')(matrix, tsl('vec4')(vector, 0)), 'xyz');
}

type AnyTexture = Texture &
    Partial<Pick<Data3DTexture, 'isData3DTexture'> & Pick<DataArrayTexture, 'isDataArrayTexture'>>;

/** GLSL's functions that differ in TSL. A sampler is passed as its texture, or as a node if that may be swapped. */
export const BUILT_INS: Record<string, (...given: never[]) => unknown> = {
    array: (...items: Value[]) => items,
    texelFetch: (map: Texture, place: never, level: never) => TSL.textureLoad(map, place, level),

    // Without the context three would write a branch and a variable. With it, its GLSL lacks brackets around the `?:`.
    select: (...given: unknown[]) => tsl('uniformFlow')(tsl('select')(...given)).toConst(),

    // Three writes broken WGSL for a bias on a texture that it may not filter.
    texture(map: Texture, uv: never, bias: never) {
        const isFiltered = map.minFilter !== NearestFilter && map.type !== FloatType;
        return isFiltered ? TSL.texture(map, uv).bias(bias) : TSL.texture(map, uv);
    },
    textureLod(map: AnyTexture, place: never, level: never) {
        if (map.isDataArrayTexture) {
            return TSL.texture(map, swizzle(place, 'xy') as never, level).depth(
                tsl('int')(swizzle(place, 'z')) as never,
            );
        }

        return map.isData3DTexture ? TSL.texture3D(map, place, level) : TSL.texture(map, place, level);
    },
};
