import { read, VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, type KTX2Container } from 'ktx-parse';
import aligned from '../../../shaders/aligned.glsl';
import anisotropic from '../../../shaders/anisotropic.glsl';
import axesGlsl from '../../../shaders/axes.glsl';
import classic from '../../../shaders/classic.glsl';
import evalAligned from '../../../shaders/web/eval-aligned.glsl';
import evalAnisotropic from '../../../shaders/web/eval-anisotropic.glsl';
import evalClassic from '../../../shaders/web/eval-classic.glsl';
import type { EnvironmentDetail, EnvironmentTable } from './EnvironmentTable.js';
import { damaged, laterFormat } from './errors.js';
import { lobeTable } from './lobeTable.js';
import { patchTable } from './patchTable.js';
import type { PackedTexels, ShaderBrdf } from './ShaderBrdf.js';
import type { ShaderSource } from './ShaderSource.js';
import { readLobes, type StoredLobes } from './storedLobes.js';
import { readTaps, type StoredTaps } from './storedTaps.js';
import { tapTable } from './tapTable.js';
import { floats } from './template.js';

export type Layout = 'aligned' | 'anisotropic' | 'classic';

interface Metadata {
    version: number;
    layout: Layout;
    origin: string;
    axes?: unknown;
    folds?: unknown;
    angles?: unknown;
    morph?: string;
}

const FORMAT_VERSION = 1;
const TURN_SHARES = new Map([
    ['blended', [0.5, 1]],
    ['full', [1, 1]],
    ['half', [0.5, 0.5]],
]);
const SOURCES = { aligned: alignedSource, anisotropic: anisotropicSource, classic: classicSource };

const toRadians = (degrees: number): number => (degrees * Math.PI) / 180;

/** The contents of a `.ktx2` file from `lustra bake`, for any engine. */
export class StoredSet implements ShaderBrdf {
    readonly layout: Layout;
    readonly origin: string;
    readonly isIsotropic: boolean;
    readonly source: ShaderSource;
    readonly texels: PackedTexels;

    /** A copy of the file. */
    readonly bytes: Uint8Array;

    readonly #lobes?: StoredLobes;
    readonly #taps?: StoredTaps;

    /** Throws an `Error` that says what is wrong if the bytes are not a sphere set. */
    constructor(file: ArrayBuffer | Uint8Array) {
        this.bytes = Uint8Array.from(file instanceof Uint8Array ? file : new Uint8Array(file));
        const container = readContainer(this.bytes);
        const metadata = readMetadata(container);
        const { pixelWidth: width, pixelHeight: height, pixelDepth: depth, layerCount: layers } = container;
        this.layout = metadata.layout;
        this.origin = String(metadata.origin);
        this.isIsotropic = metadata.layout !== 'anisotropic';
        const { lustraLobes: lobes, lustraTaps: taps } = container.keyValue;
        this.#lobes = this.isIsotropic && lobes instanceof Uint8Array ? readLobes(lobes) : undefined;
        this.#taps = !this.isIsotropic && taps instanceof Uint8Array ? readTaps(taps) : undefined;
        const isArray = metadata.layout === 'classic';
        const size = [width, height, isArray ? layers : depth] as const;
        this.source = SOURCES[metadata.layout](metadata, size);
        this.texels = { data: texels(container), size, isArray };
    }

    createTable(detail: EnvironmentDetail): EnvironmentTable {
        if (this.#taps) {
            return tapTable(this.#taps, detail);
        }

        return this.#lobes ? lobeTable(this.#lobes, detail) : patchTable(this, detail);
    }
}

function readContainer(bytes: Uint8Array): KTX2Container {
    try {
        return read(bytes);
    } catch (cause) {
        throw new Error("This is not a whole KTX 2.0 file. Make a sphere set with 'lustra bake'.", { cause });
    }
}

function readMetadata(container: KTX2Container): Metadata {
    const entry = container.keyValue.lustra;
    if (
        entry === undefined ||
        container.vkFormat !== VK_FORMAT_E5B9G9R9_UFLOAT_PACK32 ||
        container.supercompressionScheme !== 0
    ) {
        throw new Error("This KTX2 texture is not a sphere set. Make one with 'lustra bake'.");
    }

    const text = typeof entry === 'string' ? entry : new TextDecoder().decode(entry);
    const metadata = JSON.parse(text.replaceAll('\0', '')) as Metadata;
    if (metadata.version !== FORMAT_VERSION || !Object.hasOwn(SOURCES, metadata.layout)) {
        throw laterFormat();
    }

    return metadata;
}

// These end up in shader code, so nothing but numbers may pass.
function numberList(value: unknown, count: number): number[] {
    if (!Array.isArray(value) || value.length !== count || count === 0 || !value.every(Number.isFinite)) {
        throw damaged('settings');
    }

    return value as number[];
}

// The largest level alone, as three uploads no mipmaps of an uncompressed array.
function texels({ levels, pixelWidth, pixelHeight, pixelDepth, layerCount }: KTX2Container): Uint32Array<ArrayBuffer> {
    const count = pixelWidth * pixelHeight * Math.max(pixelDepth, layerCount);
    if (count === 0 || levels[0]?.levelData.byteLength !== 4 * count) {
        throw damaged('texels');
    }

    return new Uint32Array(Uint8Array.from(levels[0].levelData).buffer);
}

function alignedSource(metadata: Metadata, size: PackedTexels['size']): ShaderSource {
    const axes = numberList(metadata.axes, 5);
    const fields = {
        SIZE: floats(...size),
        HALF_BEND: floats(axes[0]),
        HALF_ROOT: floats(axes[1]),
        EDGE_CROWDING: floats(axes[2]),
        DIFFERENCE_BEND: floats(axes[3]),
        COSINE_OFFSET: floats(axes[4]),
    };
    return { files: [axesGlsl, aligned, evalAligned], fields };
}

function anisotropicSource(metadata: Metadata, [width, height, depth]: PackedTexels['size']): ShaderSource {
    const axes = numberList(metadata.axes, 11);
    const [slabs, quadrants, reciprocal, handed] = numberList(metadata.folds, 4);
    if (!Number.isInteger(slabs) || slabs < 2 || depth % slabs !== 0) {
        throw damaged('settings');
    }

    const fields = {
        SIZE: floats(width, height, depth / slabs, slabs),
        GRAIN: floats(Math.cos(toRadians(axes[0])), Math.sin(toRadians(axes[0]))),
        HALF_BENDS: floats(axes[1], axes[2]),
        HALF_ROOT: floats(axes[3]),
        TURN_BENDS: floats(axes[4], axes[5]),
        EDGE_CROWDING: floats(axes[6]),
        DIFFERENCE_BEND: floats(axes[7]),
        COSINE_OFFSET: floats(axes[8]),
        HALF_ZOOM: floats(axes[9]),
        COSINE_POWER: floats(axes[10]),
        QUADRANTS: floats(quadrants),
        RECIPROCAL: floats(reciprocal),
        HANDED: floats(handed),
    };
    return { files: [axesGlsl, anisotropic, evalAnisotropic], fields };
}

function classicSource({ angles, morph = '' }: Metadata, [side, , count]: PackedTexels['size']): ShaderSource {
    const shares = TURN_SHARES.get(morph);
    if (!shares) {
        throw damaged('settings');
    }

    const fields = {
        SIZE: floats(side),
        COUNT: count,
        ANGLES: floats(...numberList(angles, count).map(toRadians)),
        NEAR_SHARE: floats(shares[0]),
        FAR_SHARE: floats(shares[1]),
    };
    return { files: [classic, evalClassic], fields, needsLiterals: true };
}
