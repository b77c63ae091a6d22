import { create, globals } from 'webgpu';

/** The device of the fastest adapter, or of the one whose name holds the given text, and what it says of itself. */
export async function openDawn(name) {
    // Dawn would round timestamps to a tenth of a millisecond. It stops working once its instance is collected.
    const gpu = create(['disable-dawn-features=timestamp_quantization', ...(name ? [`adapter=${name}`] : [])]);
    Object.assign(globalThis, globals, { dawn: gpu });
    const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' });
    if (!adapter) {
        throw new Error('Dawn finds no adapter. For a software one, set VK_ICD_FILENAMES to vk_swiftshader_icd.json.');
    }

    const requiredFeatures = ['timestamp-query', 'float32-filterable'].filter((each) => adapter.features.has(each));
    const { device, description, isFallbackAdapter } = adapter.info;
    return {
        device: await adapter.requestDevice({ requiredFeatures }),
        name: device,
        driver: description,
        isSoftware: isFallbackAdapter || /swiftshader|llvmpipe|basic render/i.test(`${device} ${description}`),
    };
}
