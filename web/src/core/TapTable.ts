import source from '../../../src/Lustra.Runtime/Taps/taps.glsl';
import { EnvironmentTable, type EnvironmentDetail } from './EnvironmentTable.js';
import { AZIMUTHS, MAX_TAPS, RINGS, type StoredTaps, type Tap } from './storedTaps.js';
import { fill } from './template.js';

// A texel holds the shares of this many taps.
const GROUP = 4;

// A block repeats its first azimuth at its end, so that the filter closes the ring.
const BLOCK = AZIMUTHS + 1;

/** The taps of an anisotropic set. The texture has a row for each ring, in blocks: the albedo, and then the shares. */
export class TapTable extends EnvironmentTable {
    protected override readonly glsl: string;
    override readonly size: readonly [number, number];
    override readonly numbers: readonly number[];
    readonly #taps: Tap[];
    readonly #albedos: number[][];

    constructor({ mixes, albedos }: StoredTaps, detail: EnvironmentDetail) {
        super();
        this.#taps = mixes.filter((mix) => mix.length <= MAX_TAPS[detail]).at(-1) ?? mixes[0];
        this.#albedos = albedos;
        this.numbers = this.#taps.flatMap(({ pose, color }) => [...pose, ...color, 0]);
        this.size = [BLOCK * (1 + Math.ceil(this.#taps.length / GROUP)), RINGS];
        const terms = this.#taps.map(
            (_, i) =>
                (i % GROUP === 0 ? `shares = lustraViewTexel(${1 + i / GROUP}, place);\n` : '') +
                `lustraTap(lustraTableNumbers[${2 * i}], ` +
                `shares[${i % GROUP}] * lustraTableNumbers[${2 * i + 1}].rgb, ` +
                'tangent, side, normal, view, sum, total);',
        );
        this.glsl = `
uniform highp vec4 lustraTableNumbers[${2 * this.#taps.length}];
vec4 lustraViewTexel(int block, vec2 place)
{
    return lustraTableAt(vec2(block * ${BLOCK}, 0) + place * vec2(${AZIMUTHS}, ${RINGS - 1}));
}
${fill(source, { TERMS: terms.join('\n') })}
vec3 lustraAlbedo(vec3 normal, vec3 tangent, vec3 view)
{
    return lustraViewTexel(0, lustraViewPlace(normal, tangent, view)).rgb;
}`;
    }

    protected override rows(): number[][][] {
        return Array.from({ length: RINGS }, (_, ring) =>
            Array.from({ length: this.size[0] }, (_, column) => {
                const [block, view] = [Math.floor(column / BLOCK), ring * AZIMUTHS + ((column % BLOCK) % AZIMUTHS)];
                const share = (i: number): number => this.#taps.at(GROUP * (block - 1) + i)?.shares[view] ?? 0;
                return block === 0 ? [...this.#albedos[view], 0] : Array.from({ length: GROUP }, (_, i) => share(i));
            }),
        );
    }
}
