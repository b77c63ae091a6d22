import {
    DataTexture,
    FloatType,
    GLSL3,
    Mesh,
    OrthographicCamera,
    PlaneGeometry,
    RawShaderMaterial,
    RGBAFormat,
    WebGLRenderTarget,
    type WebGLRenderer,
} from 'three';
import type { ShaderBrdf } from './ShaderBrdf.js';

/** View angles, even in sqrt(1 - cos). */
export const VIEWS = 32;

/**
 * For each view, half vectors by their tilt, crowded about the normal, and by their azimuth over one side of the plane
 * of incidence.
 */
export const TILTS = 64;
export const AZIMUTHS = 24;

const ROWS = VIEWS * AZIMUTHS;

// Every device can draw into bytes and read them back, so the values travel with a shared exponent.
const EVALUATE = `
uniform highp sampler2D lights, views;
out vec4 packed;
void main()
{
    vec3 light = texelFetch(lights, ivec2(gl_FragCoord.xy), 0).xyz;
    vec3 view = texelFetch(views, ivec2(0, int(gl_FragCoord.y) / ${AZIMUTHS}), 0).xyz;
    vec3 value = lustraEval(vec3(0.0, 0.0, 1.0), vec3(1.0, 0.0, 0.0), light, view);
    float exponent = ceil(log2(max(max(value.r, value.g), max(value.b, 1e-20))));
    packed = vec4(value * exp2(-exponent), (exponent + 128.0) / 255.0);
}`;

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
 * Four floats a cell, of which three are f cos. The GPU evaluates them, so that the shader stays the one statement of
 * the BRDF.
 */
export function evaluate(renderer: WebGLRenderer, brdf: ShaderBrdf): Float32Array {
    const inputs = [
        new DataTexture(lights(), TILTS, ROWS, RGBAFormat, FloatType),
        new DataTexture(views, 1, VIEWS, RGBAFormat, FloatType),
    ];
    inputs.forEach((texture) => (texture.needsUpdate = true));
    const quad = quadFor(brdf.glsl);
    const { uniforms } = quad.material;
    [uniforms.lights.value, uniforms.views.value] = inputs;
    [uniforms.lustraTexture.value, uniforms.lustraNumbers.value] = [brdf.texture, brdf.numbers];

    // This runs in the middle of the user's frame, whose state must survive it.
    const before = [renderer.getRenderTarget(), renderer.getActiveCubeFace(), renderer.getActiveMipmapLevel()] as const;
    const wasXr = renderer.xr.enabled;
    const target = new WebGLRenderTarget(TILTS, ROWS, { depthBuffer: false });
    const bytes = new Uint8Array(4 * TILTS * ROWS);
    renderer.xr.enabled = false;
    renderer.setRenderTarget(target);
    renderer.render(quad, new OrthographicCamera());
    renderer.readRenderTargetPixels(target, 0, 0, TILTS, ROWS, bytes);
    renderer.setRenderTarget(...before);
    renderer.xr.enabled = wasXr;
    [target, ...inputs].forEach((resource) => resource.dispose());

    const scales = Array.from({ length: 256 }, (_, exponent) => 2 ** (exponent - 128) / (255 * Math.PI));
    const values = new Float32Array(bytes.length);
    for (let index = 0; index < bytes.length; index++) {
        values[index] = bytes[index] * scales[bytes[index | 3]];
    }

    return values;
}

// Kept, so that a run of sets compiles one program.
const quads = new Map<string, Mesh<PlaneGeometry, RawShaderMaterial>>();

function quadFor(glsl: string): Mesh<PlaneGeometry, RawShaderMaterial> {
    let quad = quads.get(glsl);
    if (!quad) {
        const material = new RawShaderMaterial({
            glslVersion: GLSL3,
            vertexShader: 'in vec3 position; void main() { gl_Position = vec4(position, 1.0); }',
            fragmentShader: `precision highp float;\n${glsl}${EVALUATE}`,
            uniforms: Object.fromEntries(
                ['lights', 'views', 'lustraTexture', 'lustraNumbers'].map((name) => [name, { value: null }]),
            ),
        });
        quad = new Mesh(new PlaneGeometry(2, 2), material);
        quad.frustumCulled = false;
        quads.set(glsl, quad);
    }

    return quad;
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
