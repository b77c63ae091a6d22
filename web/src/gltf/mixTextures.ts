import {
    Color,
    DataTexture,
    RGB_ETC1_Format,
    RGB_ETC2_Format,
    RGBAFormat,
    SRGBColorSpace,
    type ColorSpace,
    type CompressedTexture,
    type Texture,
} from 'three';
import copy from '../../../shaders/web/copy.frag';
import { bindTexture, drawOnce } from '../core/drawOnce.js';
import { transformOf } from '../finishShader.js';

/** Writes a texel from one of each input. All are linear RGBA, from 0 to 1. */
export type Mix = (result: Float32Array, ...texels: Float32Array[]) => void;

interface Picture {
    width: number;
    height: number;
    data?: ArrayBufferView;
}

// Browsers shrink a larger frame without a word.
const MAX_SIDE = 4096;

// Enough steps that each byte of sRGB has its own.
const ENCODING_STEPS = 1 << 14;

/**
 * A new texture that lies where the first input does. A missing input is white. One that lies elsewhere on the mesh
 * cannot be matched texel by texel, and counts as its mean.
 */
export function mixTextures(inputs: readonly (Texture | null)[], colorSpace: ColorSpace, mix: Mix): DataTexture {
    const lead = inputs.find((input) => input !== null)!;
    const isAligned = (input: Texture | null): input is Texture => input !== null && placeOf(input) === placeOf(lead);
    const [width, height] = sizeOf(...inputs.filter(isAligned));
    const texels = inputs.map((input) => (isAligned(input) ? new Float32Array(4) : meanOf(input)));
    const readers = inputs.flatMap((input, i) => (isAligned(input) ? [reader(input, width, height, texels[i])] : []));
    const [data, result] = [new Uint8Array(4 * width * height), new Float32Array(4)];
    const encoded = Uint8Array.from({ length: ENCODING_STEPS + 1 }, (_, step) =>
        Math.round(255 * convert(step / ENCODING_STEPS, colorSpace, 'convertLinearToSRGB')),
    );
    for (let start = 0; start < data.length; start += 4) {
        readers.forEach((read) => read(start));
        mix(result.fill(1), ...texels);
        for (let channel = 0; channel < 3; channel++) {
            data[start + channel] = encoded[Math.round(ENCODING_STEPS * Math.min(result[channel], 1))];
        }

        data[start + 3] = Math.round(255 * result[3]);
    }

    return Object.assign(placedAs(lead, new DataTexture(data, width, height)), { colorSpace, needsUpdate: true });
}

/** Whether a texture's alpha is anywhere below 1. */
export function hasAlpha(texture: Texture): boolean {
    const isClear = (byte: number, index: number): boolean => index % 4 === 3 && byte < 255;
    return texture.userData.mimeType !== 'image/jpeg' && readBytes(texture, ...sizeOf(texture)).some(isClear);
}

/** Equal for textures that cover a mesh alike. */
export function placeOf(texture: Texture): string {
    return JSON.stringify([texture.channel, texture.wrapS, texture.wrapT, transformOf(texture)]);
}

/** Linear RGBA, which is white without a texture. */
export function meanOf(texture: Texture | null): Float32Array {
    if (!texture) {
        return new Float32Array(4).fill(1);
    }

    const [width, height] = sizeOf(texture);
    const [texel, sums] = [new Float32Array(4), new Float64Array(4)];
    const read = reader(texture, width, height, texel);
    for (let start = 0; start < 4 * width * height; start += 4) {
        read(start);
        for (let channel = 0; channel < 4; channel++) {
            sums[channel] += texel[channel];
        }
    }

    return Float32Array.from(sums, (sum) => sum / (width * height));
}

function sizeOf(...textures: Texture[]): [width: number, height: number] {
    const longest = (side: 'width' | 'height'): number =>
        Math.min(Math.max(...textures.map((texture) => (texture.image as Picture)[side])), MAX_SIDE);
    return [longest('width'), longest('height')];
}

// Gives a function that decodes the texel at a byte's offset.
function reader(texture: Texture, width: number, height: number, texel: Float32Array): (start: number) => void {
    const bytes = readBytes(texture, width, height);
    const decoded = Float32Array.from({ length: 256 }, (_, byte) =>
        convert(byte / 255, texture.colorSpace, 'convertSRGBToLinear'),
    );
    return (start) => {
        for (let channel = 0; channel < 3; channel++) {
            texel[channel] = decoded[bytes[start + channel]];
        }

        texel[3] = bytes[start + 3] / 255;
    };
}

// Through WebGL, as a 2D canvas loses the colour under a low alpha and cannot draw a compressed texture.
function readBytes(texture: Texture, width: number, height: number): Uint8Array {
    const failure = `The texture '${texture.name}' could not be read, as WebGL 2 is missing or lacks its format.`;
    const bind = (gl: WebGL2RenderingContext, program: WebGLProgram): void => {
        bindTexture(gl, program, 'source', 0, gl.TEXTURE_2D, gl.LINEAR);
        gl.uniform2f(gl.getUniformLocation(program, 'frameSize'), width, height);
        upload(gl, texture);
        if (gl.getError() !== gl.NO_ERROR) {
            throw new Error(failure);
        }
    };
    return drawOnce(copy, width, height, bind, failure);
}

function upload(gl: WebGL2RenderingContext, texture: Texture): void {
    const isCompressed = (texture as Partial<CompressedTexture>).isCompressedTexture;
    const picture = (isCompressed ? texture.mipmaps[0] : texture.image) as Picture;
    const { width, height, data } = picture;
    if (isCompressed && texture.format !== RGBAFormat) {
        // Three's numbers for these formats are WebGL's own, and ETC2 includes ETC1.
        gl.getSupportedExtensions()?.forEach((name) => name.includes('compress') && void gl.getExtension(name));
        const format = texture.format === RGB_ETC1_Format ? RGB_ETC2_Format : texture.format;
        gl.compressedTexImage2D(gl.TEXTURE_2D, 0, format, width, height, 0, data!);
        return;
    }

    gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, texture.flipY);
    gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE);
    if (data) {
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, data);
    } else {
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, picture as TexImageSource);
    }
}

function convert(value: number, colorSpace: string, way: 'convertLinearToSRGB' | 'convertSRGBToLinear'): number {
    return colorSpace === SRGBColorSpace ? new Color().setScalar(value)[way]().r : value;
}

function placedAs(model: Texture, texture: DataTexture): DataTexture {
    const { name, channel, wrapS, wrapT, magFilter, minFilter, anisotropy, rotation, matrixAutoUpdate } = model;
    (['offset', 'repeat', 'center'] as const).forEach((vector) => texture[vector].copy(model[vector]));
    texture.matrix.copy(model.matrix);
    const sampling = { wrapS, wrapT, magFilter, minFilter, anisotropy, generateMipmaps: true };
    return Object.assign(texture, sampling, { name, channel, rotation, matrixAutoUpdate });
}
