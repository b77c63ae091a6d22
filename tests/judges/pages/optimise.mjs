// Passes a file through glTF-Transform's functions. The arguments are the file, the result, and the functions' names.
import { argv } from 'node:process';
import { Logger, NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS } from '@gltf-transform/extensions';
import * as functions from '@gltf-transform/functions';
import { LUSTRAMaterialsSphereSet } from 'lustra-three/gltf-transform';
import sharp from 'sharp';

const OPTIONS = {
    palette: { min: 2 },
    textureCompress: { encoder: sharp, targetFormat: 'webp', lossless: true },
};

const [input, output, ...names] = argv.slice(2);
const logger = new Logger(Logger.Verbosity.ERROR);
const io = new NodeIO().setLogger(logger).registerExtensions([LUSTRAMaterialsSphereSet, ...ALL_EXTENSIONS]);
const copy = functions.cloneDocument(await io.read(input)).setLogger(logger);
await io.write(output, await copy.transform(...names.map((name) => functions[name](OPTIONS[name]))));
