const HEADER = '#version 300 es\nprecision highp float;\n';
const WHOLE_FRAME = 'void main() { gl_Position = vec4(ivec2(gl_VertexID & 1, gl_VertexID >> 1) * 4 - 1, 0.0, 1.0); }';

/**
 * Runs a fragment shader for each pixel of a frame, and gives its RGBA bytes. It makes a temporary WebGL context, so
 * it works beside any engine, on WebGPU too, and changes none of the engine's state. `withoutWebGl` is the error's
 * message where there is none.
 */
export function drawOnce(
    fragment: string,
    width: number,
    height: number,
    bind: (gl: WebGL2RenderingContext, program: WebGLProgram) => void,
    withoutWebGl = "This sphere set has no table for environment light. Add one with 'lustra export'.",
): Uint8Array {
    const canvas = globalThis.document?.createElement('canvas') ?? new OffscreenCanvas(width, height);
    Object.assign(canvas, { width, height });
    const gl = canvas.getContext('webgl2', { antialias: false, depth: false, premultipliedAlpha: false });
    if (!gl) {
        throw new Error(withoutWebGl);
    }

    const program = linkProgram(gl, HEADER + WHOLE_FRAME, HEADER + fragment);
    bind(gl, program);
    gl.disable(gl.DITHER);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    const bytes = new Uint8Array(4 * width * height);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    gl.getExtension('WEBGL_lose_context')?.loseContext();
    return bytes;
}

/** Compiles and links a program, and makes it current. Each attribute gets the location of its index. */
export function linkProgram(
    gl: WebGL2RenderingContext,
    vertex: string,
    fragment: string,
    attributes: string[] = [],
): WebGLProgram {
    const program = gl.createProgram();
    for (const [type, source] of [[gl.VERTEX_SHADER, vertex] as const, [gl.FRAGMENT_SHADER, fragment] as const]) {
        const shader = gl.createShader(type)!;
        gl.shaderSource(shader, source);
        gl.compileShader(shader);
        gl.attachShader(program, shader);
    }

    attributes.forEach((name, location) => gl.bindAttribLocation(program, location, name));
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
        throw new Error(`This GPU could not build a shader: ${gl.getProgramInfoLog(program)}`);
    }

    gl.useProgram(program);
    return program;
}

/** Binds a new texture, clamped on every axis, to a uniform. */
export function bindTexture(
    gl: WebGL2RenderingContext,
    program: WebGLProgram,
    name: string,
    unit: number,
    target: number,
    filter: number,
): void {
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(target, gl.createTexture());
    [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER].forEach((setting) => gl.texParameteri(target, setting, filter));
    [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R].forEach((axis) =>
        gl.texParameteri(target, axis, gl.CLAMP_TO_EDGE),
    );
    gl.uniform1i(gl.getUniformLocation(program, name), unit);
}
