// Prints the errors and warnings that Khronos's validator finds in some files, one a line; after --errors, the errors
// alone. It also holds Lustra's extension against its schemas.
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { argv, stdout } from 'node:process';
import { URL } from 'node:url';
import Ajv from 'ajv/dist/2020.js';
import validator from 'gltf-validator';

const NAME = 'LUSTRA_materials_sphere_set';
const folder = new URL(`../../docs/gltf/${NAME}/schema/`, import.meta.url);
const ours = readdirSync(folder).map((name) => JSON.parse(readFileSync(new URL(name, folder), 'utf8')));

// In place of the schemas of glTF itself, whose objects the validator checks. No property may be undeclared.
const texture = { type: 'object', required: ['index'] };
const khronos = { glTFid: { type: 'integer' }, glTFProperty: {}, glTFChildOfRootProperty: {}, textureInfo: texture };
const ajv = new Ajv({
    schemas: [
        ...ours.map((schema) => ({ ...schema, additionalProperties: false })),
        ...Object.entries({ ...khronos, 'material.normalTextureInfo': texture }).map(([name, schema]) => ({
            $id: `${name}.schema.json`,
            ...schema,
        })),
    ],
});

function againstSchemas(glb) {
    const root = JSON.parse(glb.subarray(20, 20 + glb.readUInt32LE(12)).toString());
    return [['glTF', root], ...(root.materials ?? []).map((material) => ['material', material])]
        .filter(([, owner]) => owner.extensions?.[NAME])
        .map(([kind, owner]) => [`${kind}.${NAME}.schema.json`, owner.extensions[NAME]])
        .flatMap(([schema, json]) => (ajv.validate(schema, json) ? [] : ajv.errors))
        .map(({ instancePath, message }) => `SCHEMA ${instancePath} ${message}`);
}

const worst = argv[2] === '--errors' ? 0 : 1;
for (const path of argv.slice(3 - worst)) {
    const glb = readFileSync(path);
    const { issues } = await validator.validateBytes(new Uint8Array(glb));
    const found = issues.messages.filter(({ severity }) => severity <= worst);
    for (const line of [...found.map(({ code, pointer }) => `${code} ${pointer}`), ...againstSchemas(glb)]) {
        stdout.write(`${line} in ${basename(path)}\n`);
    }
}
