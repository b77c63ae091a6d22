// Runs a fragment shader on Dawn, and prints its buffer in base64. The job file holds "upload", the script from an
// export's README; "code", which writes the buffer at binding 2; "side", the frame's; and "files", the two textures.
// It is no compute shader, since SwiftShader gives those black seams on a cube map.
import { Buffer } from 'node:buffer';
import { readFileSync } from 'node:fs';
import process from 'node:process';
import { create, globals } from 'webgpu';

const { upload, code, side, files } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
Object.assign(globalThis, globals);
const gpu = create([]);
const device = await (await gpu.requestAdapter()).requestDevice();
device.pushErrorScope('validation');

const [file, skyFile] = files.map((path) => Uint8Array.from(readFileSync(path)).buffer);
const given = new Function('device', 'file', 'skyFile', `${upload} return { sphereSet, sampler, sky };`);
const { sphereSet, sampler, sky } = given(device, file, skyFile);

const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = globals.GPUBufferUsage;
const size = 2 * 16 * side * side;
const [pixels, copy] = [STORAGE | COPY_SRC, MAP_READ | COPY_DST].map((usage) => device.createBuffer({ size, usage }));
const module = device.createShaderModule({
    code: `${code}
@vertex fn cover(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
    return vec4f(f32(i & 1) * 4 - 1, f32(i >> 1) * 4 - 1, 0, 1);
}`,
});
const format = 'r8unorm';
const fragment = { module, targets: [{ format }] };
const pipeline = device.createRenderPipeline({ layout: 'auto', vertex: { module }, fragment });
const frame = device.createTexture({ size: [side, side], format, usage: globals.GPUTextureUsage.RENDER_ATTACHMENT });
const encoder = device.createCommandEncoder();
const colorAttachments = [{ view: frame.createView(), loadOp: 'clear', storeOp: 'store' }];
const pass = encoder.beginRenderPass({ colorAttachments });
pass.setPipeline(pipeline);
[
    [sphereSet, sampler, { buffer: pixels }],
    [sky, sampler],
].forEach((resources, group) => {
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    pass.setBindGroup(group, device.createBindGroup({ layout: pipeline.getBindGroupLayout(group), entries }));
});
pass.draw(3);
pass.end();
encoder.copyBufferToBuffer(pixels, 0, copy, 0, size);
device.queue.submit([encoder.finish()]);

const error = await device.popErrorScope();
if (error) {
    throw new Error(error.message);
}

await copy.mapAsync(globals.GPUMapMode.READ);
process.stdout.write(Buffer.from(copy.getMappedRange()).toString('base64'), () => process.exit(gpu ? 0 : 1));
