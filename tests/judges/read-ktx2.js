// Prints what ktx-parse finds in a KTX2 file, as JSON.
import { Buffer } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { argv, stdout } from 'node:process';
import { read } from 'ktx-parse';

const { levels, keyValue, ...header } = read(readFileSync(argv[2]));
const text = (value) => (typeof value === 'string' ? value : String.fromCharCode(...value).replace(/\0$/, ''));
const words = ({ levelData }) => Array.from(new Uint32Array(Uint8Array.from(levelData).buffer));

stdout.write(JSON.stringify({
  ...header,
  keyValue: Object.fromEntries(Object.entries(keyValue).map(([key, value]) => [key, text(value)])),
  lobes: Buffer.from(keyValue.lustraLobes ?? []).toString('base64'),
  levels: levels.map(words),
}));
