import readBack from '../../../shaders/web/read-back.frag';
import { bindTexture, drawOnce } from './drawOnce.js';
import type { ShaderBrdf } from './ShaderBrdf.js';
import { toGlsl } from './ShaderSource.js';

/** View angles, even in sqrt(1 - cos). */
export const VIEWS = 32;

/**
 * For each view, half vectors by their tilt, crowded about the normal, and by their azimuth over one side of the plane
 * of incidence.
 */
export const TILTS = 64;
export const AZIMUTHS = 24;

const ROWS = VIEWS * AZIMUTHS;

/** Four floats a view: the direction. */
export const views = Float32Array.from({ length: 4 * VIEWS }, (_, index) => {
    const cos = Math.max(1 - ((index >> 2) / (VIEWS - 1)) ** 2, 0.01);
    return [Math.sqrt(1 - cos * cos), 0, cos, 0][index & 3];
});

let cachedLights: Float32Array<ArrayBuffer> | undefined;

/** Four floats a cell: the light's direction, and the solid angle of the cell and its mirror image. */
export function lights(): Float32Array<ArrayBuffer> {
    return (cachedLights ??= layOutLights());
}

/**
 * Four floats a cell, of which three are f cos. The GPU evaluates them, so that the BRDF needs no second
 * implementation in TypeScript.
 */
export function evaluate(brdf: ShaderBrdf): Float32Array {
    const fragment = toGlsl([brdf.source, { files: [readBack], fields: { AZIMUTHS } }]);
    const bytes = drawOnce(fragment, TILTS, ROWS, (gl, program) => {
        const { data, size, isArray } = brdf.texels;
        const volume = isArray ? gl.TEXTURE_2D_ARRAY : gl.TEXTURE_3D;
        bindTexture(gl, program, 'lustraTexture', 0, volume, gl.LINEAR);
        gl.texImage3D(volume, 0, gl.RGB9_E5, ...size, 0, gl.RGB, gl.UNSIGNED_INT_5_9_9_9_REV, data);
        bindTexture(gl, program, 'lights', 1, gl.TEXTURE_2D, gl.NEAREST);
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, TILTS, ROWS, 0, gl.RGBA, gl.FLOAT, lights());
        bindTexture(gl, program, 'views', 2, gl.TEXTURE_2D, gl.NEAREST);
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, 1, VIEWS, 0, gl.RGBA, gl.FLOAT, views);
    });
    const scales = Array.from({ length: 256 }, (_, exponent) => 2 ** (exponent - 128) / (255 * Math.PI));
    const values = new Float32Array(bytes.length);
    for (let index = 0; index < bytes.length; index++) {
        values[index] = bytes[index] * scales[bytes[index | 3]];
    }

    return values;
}

function layOutLights(): Float32Array<ArrayBuffer> {
    const cells = new Float32Array(4 * TILTS * ROWS);
    for (let row = 0; row < ROWS; row++) {
        const [viewX, , viewZ] = views.subarray(4 * Math.floor(row / AZIMUTHS));
        const azimuth = (Math.PI * ((row % AZIMUTHS) + 0.5)) / AZIMUTHS;
        const horizon = Math.PI / 4 + Math.atan2(viewX * Math.cos(azimuth), viewZ) / 2;
        for (let column = 0; column < TILTS; column++) {
            const t = (column + 0.5) / TILTS;
            const tilt = horizon * t ** 3 * (2 - t);
            const [x, y, z] = [Math.sin(tilt) * Math.cos(azimuth), Math.sin(tilt) * Math.sin(azimuth), Math.cos(tilt)];
            const cos = viewX * x + viewZ * z;
            const solidAngle =
                4 * cos * Math.sin(tilt) * t * t * (6 - 4 * t) * (horizon / TILTS) * ((2 * Math.PI) / AZIMUTHS);
            cells.set([2 * cos * x - viewX, 2 * cos * y, 2 * cos * z - viewZ, solidAngle], 4 * (row * TILTS + column));
        }
    }

    return cells;
}
