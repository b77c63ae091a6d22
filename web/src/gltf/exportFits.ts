// GLTFExporter reads a material's `color` and `roughness`, which on ours are a finish, and would write white.
// A material has no hook there. So each exporter gets a plugin that hands it the standard fit instead, and leaves the
// scene alone.
import { NoColorSpace, type BufferGeometry, type Material, type MeshPhysicalMaterial, type Texture } from 'three';
import { GLTFExporter } from 'three/addons/exporters/GLTFExporter.js';
import { mixTextures } from './mixTextures.js';
import { setsOf, type SetMaterial } from './SetMaterial.js';
import { standardFit } from './standardFit.js';
import { lacking, type Writer, type WriterPlugin } from './Writer.js';

/** One of our materials on its way into a file, with what glTF's frame makes of its directions. */
export interface Exported {
    material: SetMaterial;
    anisotropyRotation: number;
    clearcoatNormalMap: Texture | null;
}

const exported = new WeakMap<Material, Exported>();

/** What a fit stands for. It is undefined for any other material. */
export const exportedAs = (fit: Material): Exported | undefined => exported.get(fit);

/** To use it twice on one writer does no harm. */
export function exportFits(given: object): WriterPlugin {
    const writer = given as Writer;
    const process = (writer as Partial<Writer>).processMaterialAsync?.bind(writer);
    const fits = new Map<string, Material>();
    const fitOf = (material: SetMaterial, geometry?: BufferGeometry): Material => {
        const hasTangents = geometry?.hasAttribute('tangent') ?? false;

        // Three derives a bitangent that follows rising v, and glTF one that follows falling v.
        const isMirrored = !hasTangents && (geometry?.hasAttribute('uv') ?? true);
        const hasDirections = material.anisotropyRotation !== 0 || material.clearcoatNormalMap !== null;
        const key = [material.uuid, hasDirections && isMirrored].join();
        return fits.get(key) ?? fits.set(key, orientedFit(material, isMirrored)).get(key)!;
    };
    if (process) {
        writer.processMaterialAsync = (material, geometry) =>
            process(setsOf(material).length > 0 ? fitOf(material as SetMaterial, geometry) : material, geometry);
    }

    return {
        writeMaterialAsync: (material) =>
            setsOf(material).length > 0 ? Promise.reject(lacking('processMaterialAsync')) : Promise.resolve(),
    };
}

// The exporter turns a normal map into glTF's frame, but not a coat's.
function orientedFit(material: SetMaterial, isMirrored: boolean): Material {
    const { clearcoatNormalMap: own, clearcoatNormalScale: scale, anisotropyRotation: rotation } = material;
    const flips = [scale.x < 0, scale.y < 0 !== isMirrored];
    const flipped = (result: Float32Array, normal: Float32Array): void =>
        normal.forEach((value, axis) => (result[axis] = flips[axis] ? 1 - value : value));
    const clearcoatNormalMap = own && flips.includes(true) ? mixTextures([own], NoColorSpace, flipped) : own;
    const fit = standardFit(material) as MeshPhysicalMaterial;
    if (own && fit.clearcoatNormalMap === own) {
        fit.clearcoatNormalMap = clearcoatNormalMap;
        fit.clearcoatNormalScale.setScalar(Math.abs(scale.x));
    }

    exported.set(fit, { material, clearcoatNormalMap, anisotropyRotation: isMirrored ? -rotation : rotation });
    return fit;
}

// eslint-disable-next-line @typescript-eslint/unbound-method -- It is called on the exporter.
const { parse } = GLTFExporter.prototype;
GLTFExporter.prototype.parse = function (...given) {
    parse.apply(this.register(exportFits), given);
};
