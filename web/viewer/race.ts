import { OrthographicCamera, type BufferGeometry } from 'three';
import { linkProgram } from '../src/core/drawOnce.js';
import { askMultipart, type MaterialRef } from './api.js';
import { formatBytes, make } from './dom.js';

interface Entry {
    name: string;
    fragment: string;
    textureBytes: number;
    width: number;
    height: number;
    slices: number;
    skySide: number | null;
}

const SIDE = 512;
const SKY_UNIT = 1;

// Long enough to hide the latency of the read-back, and the coarse steps of the browser's clock.
const MIN_MILLISECONDS = 60;

/** Times the shaders of the benchmarks on this GPU, in a context of their own, and fills the table as it goes. */
export async function race(table: HTMLTableElement, subject: MaterialRef, geometry: BufferGeometry): Promise<void> {
    const { facts, parts } = await askMultipart<{ vertex: string; lightCounts: number[]; entries: Entry[] }>('race', {
        subject,
    });
    const gl = make('canvas', { width: SIDE, height: SIDE }).getContext('webgl2', { antialias: false });
    if (!gl) {
        throw new Error('The browser gave no WebGL2 context for the measurement. Close other pages and try again.');
    }

    const device = String(
        gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER),
    );
    const headings = ['lights', ...facts.lightCounts.map(String), 'texture'].map((text) => make('th', {}, text));
    table.replaceChildren(make('caption', {}, device), make('tr', {}, ...headings));
    try {
        uploadMesh(gl, geometry);
        for (const entry of facts.entries) {
            const program = link(gl, facts.vertex, entry.fragment, new Float32Array(parts.lights));
            uploadTexture(gl, entry, parts[entry.name]);
            if (entry.skySide) {
                uploadSky(gl, entry.skySide, parts.sky);
            }

            const row = table.appendChild(make('tr', {}, make('th', {}, entry.name)));
            for (const count of facts.lightCounts) {
                await new Promise((resolve) => setTimeout(resolve));
                gl.uniform1i(gl.getUniformLocation(program, 'lightCount'), count);
                row.append(make('td', {}, String(Number(time(gl, geometry.index!.count).toPrecision(3)))));
            }

            row.append(make('td', {}, entry.textureBytes ? formatBytes(entry.textureBytes) : 'none'));
        }
    } finally {
        gl.getExtension('WEBGL_lose_context')?.loseContext();
    }
}

// The draws blend, or a tiled GPU would shade only the last of them. Reading a pixel waits for them all.
function time(gl: WebGL2RenderingContext, corners: number): number {
    const run = (draws: number): number => {
        const start = performance.now();
        gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
        for (let draw = 0; draw < draws; draw++) {
            gl.drawElements(gl.TRIANGLES, corners, gl.UNSIGNED_INT, 0);
        }

        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        return performance.now() - start;
    };
    run(1);
    for (let draws = 1; ; draws *= 2) {
        const elapsed = run(draws);
        if (elapsed >= MIN_MILLISECONDS || draws >= 4096) {
            return Math.min(elapsed, run(draws), run(draws)) / draws;
        }
    }
}

function uploadMesh(gl: WebGL2RenderingContext, geometry: BufferGeometry): void {
    ['position', 'normal'].forEach((name, location) => {
        gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
        gl.bufferData(gl.ARRAY_BUFFER, geometry.getAttribute(name).array, gl.STATIC_DRAW);
        gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 0, 0);
        gl.enableVertexAttribArray(location);
    });
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, geometry.index!.array, gl.STATIC_DRAW);
    [gl.DEPTH_TEST, gl.BLEND].forEach((feature) => gl.enable(feature));
    gl.depthFunc(gl.LEQUAL);
    gl.blendFunc(gl.ONE, gl.ONE);
}

function uploadTexture(
    gl: WebGL2RenderingContext,
    { fragment, width, height, slices }: Entry,
    texels: ArrayBuffer,
): void {
    const target = fragment.includes('sampler2DArray') ? gl.TEXTURE_2D_ARRAY : gl.TEXTURE_3D;
    gl.bindTexture(target, gl.createTexture());
    let level = 0;
    for (let offset = 0; offset < texels.byteLength; level++) {
        const data = new Uint32Array(texels, offset, (width >> level) * (height >> level) * slices);
        gl.texImage3D(
            target,
            level,
            gl.RGB9_E5,
            width >> level,
            height >> level,
            slices,
            0,
            gl.RGB,
            gl.UNSIGNED_INT_5_9_9_9_REV,
            data,
        );
        offset += data.byteLength;
    }

    gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, level > 1 ? gl.LINEAR_MIPMAP_LINEAR : gl.LINEAR);
}

function uploadSky(gl: WebGL2RenderingContext, side: number, texels: ArrayBuffer): void {
    gl.activeTexture(gl.TEXTURE0 + SKY_UNIT);
    gl.bindTexture(gl.TEXTURE_CUBE_MAP, gl.createTexture());
    for (let [image, offset] = [0, 0]; offset < texels.byteLength; image++) {
        const level = Math.floor(image / 6);
        const data = new Uint32Array(texels, offset, (side >> level) ** 2);
        gl.texImage2D(
            gl.TEXTURE_CUBE_MAP_POSITIVE_X + (image % 6),
            level,
            gl.RGB9_E5,
            side >> level,
            side >> level,
            0,
            gl.RGB,
            gl.UNSIGNED_INT_5_9_9_9_REV,
            data,
        );
        gl.texParameteri(gl.TEXTURE_CUBE_MAP, gl.TEXTURE_MAX_LEVEL, level);
        offset += data.byteLength;
    }

    gl.texParameteri(gl.TEXTURE_CUBE_MAP, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
    gl.activeTexture(gl.TEXTURE0);
}

function link(gl: WebGL2RenderingContext, vertex: string, fragment: string, lights: Float32Array): WebGLProgram {
    const program = linkProgram(gl, vertex, fragment, ['position', 'normal']);
    const at = (name: string): WebGLUniformLocation | null => gl.getUniformLocation(program, name);
    const camera = new OrthographicCamera(-1, 1, 1, -1, 1, 9);
    gl.uniformMatrix4fv(at('modelView'), false, camera.matrix.makeTranslation(0, 0, -4).elements);
    gl.uniformMatrix4fv(at('projection'), false, camera.projectionMatrix.elements);
    gl.uniformMatrix4fv(at('viewToWorld'), false, camera.matrix.identity().elements);
    gl.uniform1i(at('lustraSky'), SKY_UNIT);
    gl.uniform4fv(at('lights'), lights);
    gl.uniform3fv(at('intensities'), new Float32Array((3 * lights.length) / 4).fill(1));
    return program;
}
