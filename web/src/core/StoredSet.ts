import { read, VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, type KTX2Container } from 'ktx-parse';
import alignedBlurred from '../../../shaders/aligned-blurred.glsl';
import aligned from '../../../shaders/aligned.glsl';
import anisotropicBlurred from '../../../shaders/anisotropic-blurred.glsl';
import anisotropic from '../../../shaders/anisotropic.glsl';
import axesGlsl from '../../../shaders/axes.glsl';
import classicBlurred from '../../../shaders/classic-blurred.glsl';
import classic from '../../../shaders/classic.glsl';
import levelsGlsl from '../../../shaders/levels.glsl';
import evalAligned from '../../../shaders/web/eval-aligned.glsl';
import evalAnisotropic from '../../../shaders/web/eval-anisotropic.glsl';
import evalClassic from '../../../shaders/web/eval-classic.glsl';
import type { EnvironmentDetail, EnvironmentTable } from './EnvironmentTable.js';
import { damaged, laterFormat } from './errors.js';
import type { BodyModel } from './finish/BodyModel.js';
import { fitBody } from './finish/fitBody.js';
import { withLevels } from './levels/atlas.js';
import { levelFields, type Levels } from './levels/Levels.js';
import { makeLevels } from './levels/makeLevels.js';
import { readLevels } from './levels/readLevels.js';
import { AlignedBrdf, AnisotropicBrdf, ClassicBrdf, type SharpBrdf } from './levels/SharpBrdf.js';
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

/** What a layout makes of a file: its sharp BRDF, and its shader for a texture that also holds these levels. */
interface Parts {
    brdf: SharpBrdf;
    source: (levels: Levels, whole: PackedTexels['size']) => ShaderSource;
}

const FORMAT_VERSIONS = [1, 2];
const [MAX_SIDE, MAX_IMAGES] = [256, 64];
const TURN_SHARES = new Map([
    ['blended', [0.5, 1]],
    ['full', [1, 1]],
    ['half', [0.5, 0.5]],
]);
const LAYOUTS = { aligned: alignedParts, anisotropic: anisotropicParts, classic: classicParts };

const toRadians = (degrees: number): number => (degrees * Math.PI) / 180;

/** The contents of a `.ktx2` file from `lustra bake`, for any engine. */
export class StoredSet implements ShaderBrdf {
    readonly layout: Layout;
    readonly origin: string;
    readonly isIsotropic: boolean;
    readonly source: ShaderSource;

    /** The sharp texels and the blurred levels, which are made here if the file lacks them. */
    readonly texels: PackedTexels;

    /** A copy of the file. */
    readonly bytes: Uint8Array;

    /** The set on the CPU. */
    readonly sharp: SharpBrdf;

    #body?: BodyModel;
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
        const { lustraLobes: lobes, lustraTaps: taps, lustraLevels: packed } = container.keyValue;
        this.#lobes = this.isIsotropic && lobes instanceof Uint8Array ? readLobes(lobes) : undefined;
        this.#taps = !this.isIsotropic && taps instanceof Uint8Array ? readTaps(taps) : undefined;
        const isArray = metadata.layout === 'classic';
        const size = [width, height, isArray ? layers : depth] as const;
        const sharp = { data: texels(container), size, isArray };
        const { brdf, source } = LAYOUTS[metadata.layout](metadata, sharp);
        const hasLevels = metadata.version > 1 && metadata.layout === 'aligned' && packed instanceof Uint8Array;
        const levels = hasLevels ? readLevels(packed) : makeLevels(brdf);
        this.sharp = brdf;
        this.texels = withLevels(sharp, levels);
        this.source = source(levels, this.texels.size);
    }

    /** Fitted when a finish first needs it. */
    get body(): BodyModel {
        return (this.#body ??= fitBody(this.sharp));
    }

    createTable(detail: EnvironmentDetail): EnvironmentTable {
        if (this.#taps) {
            return tapTable(this.#taps, detail);
        }

        return this.#lobes ? lobeTable(this.#lobes, detail) : patchTable(this, detail);
    }
}

/** A file's layout alone, which is quick to read. Throws as `StoredSet` does. */
export function readLayout(bytes: Uint8Array): Layout {
    return readMetadata(readContainer(bytes)).layout;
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
    if (!FORMAT_VERSIONS.includes(metadata.version) || !Object.hasOwn(LAYOUTS, metadata.layout)) {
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

    // The levels' texture is padded to the longest side, so a freak shape would take far more memory than its file.
    const isFreak = layerCount > 0 ? layerCount > MAX_IMAGES : Math.max(pixelWidth, pixelHeight, pixelDepth) > MAX_SIDE;
    if (count === 0 || isFreak || levels[0]?.levelData.byteLength !== 4 * count) {
        throw damaged('texels');
    }

    return new Uint32Array(Uint8Array.from(levels[0].levelData).buffer);
}

function alignedParts(metadata: Metadata, sharp: PackedTexels): Parts {
    const axes = numberList(metadata.axes, 5);
    const source: Parts['source'] = (levels, whole) => ({
        files: [axesGlsl, aligned, levelsGlsl, alignedBlurred, evalAligned],
        fields: {
            SIZE: floats(...sharp.size),
            TEXEL_SIZE: floats(...whole.map((side) => 1 / side)),
            HALF_BEND: floats(axes[0]),
            HALF_ROOT: floats(axes[1]),
            EDGE_CROWDING: floats(axes[2]),
            DIFFERENCE_BEND: floats(axes[3]),
            COSINE_OFFSET: floats(axes[4]),
            FIRST_ROW: floats(sharp.size[1]),
            ...levelFields(levels),
        },
    });
    return { brdf: new AlignedBrdf(sharp, axes), source };
}

function anisotropicParts(metadata: Metadata, sharp: PackedTexels): Parts {
    const [width, height, depth] = sharp.size;
    const axes = numberList(metadata.axes, 11);
    const folds = numberList(metadata.folds, 4);
    const [slabs, quadrants, reciprocal, handed] = folds;
    if (!Number.isInteger(slabs) || slabs < 2 || depth % slabs !== 0 || ![1, 2, 4].includes(quadrants)) {
        throw damaged('settings');
    }

    const source: Parts['source'] = (levels, whole) => ({
        files: [axesGlsl, anisotropic, levelsGlsl, anisotropicBlurred, evalAnisotropic],
        fields: {
            SIZE: floats(width, height, depth / slabs, slabs),
            TEXEL_SIZE: floats(...whole.map((side) => 1 / side)),
            SLAB_DEPTH: floats(depth / slabs),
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
            FIRST_ROW: floats(height),
            ...levelFields(levels),
        },
    });
    return { brdf: new AnisotropicBrdf(sharp, axes, folds), source };
}

function classicParts({ angles, morph = '' }: Metadata, sharp: PackedTexels): Parts {
    const [side, , count] = sharp.size;
    const shares = TURN_SHARES.get(morph);
    if (!shares) {
        throw damaged('settings');
    }

    const radians = numberList(angles, count).map(toRadians);
    const source: Parts['source'] = (levels, [wholeSide]) => ({
        files: [axesGlsl, classic, levelsGlsl, classicBlurred, evalClassic],
        fields: {
            SIZE: floats(side),
            TEXTURE_SIDE: floats(wholeSide),
            IMAGE_SHARE: floats(side / wholeSide),
            COUNT: count,
            ANGLES: floats(...radians),
            NEAR_SHARE: floats(shares[0]),
            FAR_SHARE: floats(shares[1]),
            ...levelFields(levels),
        },
        needsLiterals: true,
    });
    return { brdf: new ClassicBrdf(sharp, radians, shares), source };
}
