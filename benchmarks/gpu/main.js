// Reads the command line and the files, and prints the section of docs/figures.md.
import { readFileSync } from 'node:fs';
import { parse } from 'node:path';
import process from 'node:process';
import { parseArgs } from 'node:util';
import { SphereSet } from 'lustra-three/webgpu';
import { openDawn } from './dawn.js';
import { measure } from './measure.js';
import { report } from './report.js';
import { madeUpSkies, readSky } from './skies.js';

const USAGE =
    'node benchmarks/gpu/run.js SET.ktx2... [SKY.hdr...] [--size 1024] [--rounds 31] [--adapter NAME] [--finishes]';

function count(name, text, most) {
    if (!/^[1-9]\d*$/.test(text) || Number(text) > most) {
        throw new Error(`--${name} takes a whole number from 1 to ${most}, not '${text}'.`);
    }

    return Number(text);
}

function load(path, read) {
    try {
        return { name: `\`${parse(path).name}\``, value: read(Uint8Array.from(readFileSync(path)).buffer) };
    } catch (error) {
        throw new Error(`${path}: ${error.message}`);
    }
}

async function main() {
    const text = { type: 'string' };
    const { values, positionals } = parseArgs({
        options: { size: text, rounds: text, adapter: text, finishes: { type: 'boolean' } },
        allowPositionals: true,
    });
    const [side, rounds] = [count('size', values.size ?? '1024', 8192), count('rounds', values.rounds ?? '31', 10000)];
    const isSky = (path) => /\.hdr$/i.test(path);
    const sets = positionals.filter((path) => !isSky(path)).map((path) => load(path, (file) => new SphereSet(file)));
    const given = positionals.filter(isSky).map((path) => load(path, readSky));
    if (sets.length === 0) {
        throw new Error(`Name at least one set: ${USAGE}`);
    }

    const skies = given.length > 0 ? given : madeUpSkies();
    const job = { sets, skies, side, rounds, isFinished: values.finishes === true };
    const adapter = await openDawn(values.adapter);
    return report(job, adapter, await measure(job, adapter.device));
}

// Dawn keeps the process alive.
await main().then(
    (section) => process.stdout.write(section, () => process.exit(0)),
    (error) => process.stderr.write(`${error.message}\n`, () => process.exit(2)),
);
