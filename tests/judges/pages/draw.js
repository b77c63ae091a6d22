// Draws one mesh in plain WebGL2, once for each pass, and returns each frame as floats, bottom row first. Arrays travel
// as base64.
const gl = document.createElement('canvas').getContext('webgl2');
const bytes = (text) => Uint8Array.fromBase64(text).buffer;
const attributes = ['position', 'normal'];

function link(vertex, fragment) {
    const program = gl.createProgram();
    for (const [kind, source] of [
        [gl.VERTEX_SHADER, vertex],
        [gl.FRAGMENT_SHADER, fragment],
    ]) {
        const shader = gl.createShader(kind);
        gl.shaderSource(shader, source);
        gl.compileShader(shader);
        gl.attachShader(program, shader);
        if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) {
            throw new Error(gl.getShaderInfoLog(shader));
        }
    }

    attributes.forEach((name, location) => gl.bindAttribLocation(program, location, name));
    gl.linkProgram(program);
    return program;
}

function drawPass(program, uniforms, corners, side) {
    gl.useProgram(program);
    for (const { name, width, values } of uniforms) {
        const location = gl.getUniformLocation(program, name);
        gl[width === 16 ? 'uniformMatrix4fv' : width ? `uniform${width}fv` : 'uniform1iv'](
            location,
            ...(width === 16 ? [false] : []),
            values,
        );
    }

    const pixels = new Float32Array(4 * side * side);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.drawElements(gl.TRIANGLES, corners, gl.UNSIGNED_INT, 0);
    gl.readPixels(0, 0, side, side, gl.RGBA, gl.FLOAT, pixels);
    if (gl.getError()) {
        throw new Error('WebGL reported an error.');
    }

    return new Uint8Array(pixels.buffer).toBase64();
}

globalThis.draw = ({ side, vertex, mesh, textures, passes }) => {
    gl.getExtension('EXT_color_buffer_float');
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    for (const [format, attachment] of [
        [gl.RGBA32F, gl.COLOR_ATTACHMENT0],
        [gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT],
    ]) {
        const buffer = gl.createRenderbuffer();
        gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
        gl.renderbufferStorage(gl.RENDERBUFFER, format, side, side);
        gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer);
    }

    attributes.forEach((name, location) => {
        gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
        gl.bufferData(gl.ARRAY_BUFFER, bytes(mesh[name]), gl.STATIC_DRAW);
        gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 0, 0);
        gl.enableVertexAttribArray(location);
    });
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, bytes(mesh.indices), gl.STATIC_DRAW);

    textures.forEach(({ width, height, depth, layers, levels }, unit) => {
        const target = depth ? gl.TEXTURE_3D : layers ? gl.TEXTURE_2D_ARRAY : gl.TEXTURE_2D;
        gl.activeTexture(gl.TEXTURE0 + unit);
        gl.bindTexture(target, gl.createTexture());
        levels.forEach((texels, level) => {
            const size = [width >> level, height >> level, depth || layers].filter(Boolean);
            gl[`texImage${size.length}D`](
                target,
                level,
                gl.RGB9_E5,
                ...size,
                0,
                gl.RGB,
                gl.UNSIGNED_INT_5_9_9_9_REV,
                new Uint32Array(bytes(texels)),
            );
        });
        gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, levels.length > 1 ? gl.LINEAR_MIPMAP_LINEAR : gl.LINEAR);
        [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T, gl.TEXTURE_WRAP_R].forEach((axis) =>
            gl.texParameteri(target, axis, gl.CLAMP_TO_EDGE),
        );
    });

    gl.viewport(0, 0, side, side);
    gl.enable(gl.DEPTH_TEST);
    const programs = {};
    return passes.map(({ fragment, uniforms }) =>
        drawPass((programs[fragment] ??= link(vertex, fragment)), uniforms, bytes(mesh.indices).byteLength / 4, side),
    );
};
