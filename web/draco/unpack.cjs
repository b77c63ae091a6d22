// Decodes N.drc for each job N of jobs.json, with Draco's own decoder. A job lists what to write: the indices, and
// attributes by their id, each in one of glTF's component types. The argument is the most bytes to write in all.
const { readFileSync, writeFileSync } = require('node:fs');
const process = require('node:process');
const createDecoder = require('./draco_decoder_gltf_nodejs.js');

const TYPES = {
    5120: ['DT_INT8', 1],
    5121: ['DT_UINT8', 1],
    5122: ['DT_INT16', 2],
    5123: ['DT_UINT16', 2],
    5125: ['DT_UINT32', 4],
    5126: ['DT_FLOAT32', 4],
};
let room = Number(process.argv[2]);

function write(draco, file, length, fill) {
    if ((room -= length) < 0) {
        throw new Error('it unpacks to more than the limit of 1 GiB');
    }

    const pointer = draco._malloc(length);
    if (!fill(pointer)) {
        throw new Error('an attribute is missing');
    }

    writeFileSync(file, draco.HEAPU8.subarray(pointer, pointer + length));
    draco._free(pointer);
}

function unpack(draco, outputs, job) {
    const bytes = readFileSync(`${job}.drc`);
    const [decoder, mesh] = [new draco.Decoder(), new draco.Mesh()];
    const status = decoder.DecodeArrayToMesh(bytes, bytes.length, mesh);
    if (!status.ok()) {
        throw new Error(status.error_msg());
    }

    for (const { id, type, file } of outputs) {
        if (id === null) {
            const length = 12 * mesh.num_faces();
            write(draco, file, length, (pointer) => decoder.GetTrianglesUInt32Array(mesh, length, pointer));
        } else {
            const [attribute, [name, size]] = [decoder.GetAttributeByUniqueId(mesh, id), TYPES[type]];
            const length = mesh.num_points() * attribute.num_components() * size;
            write(draco, file, length, (pointer) =>
                attribute.ptr !== 0 &&
                decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, draco[name], length, pointer),
            );
        }
    }

    [mesh, decoder].forEach((object) => draco.destroy(object));
}

createDecoder({ wasmBinary: readFileSync('draco_decoder_gltf.wasm') })
    .then((draco) => JSON.parse(readFileSync('jobs.json', 'utf8')).forEach((job, index) => unpack(draco, job, index)))
    .catch((error) => {
        process.stderr.write(error.message);
        process.exitCode = 1;
    });
