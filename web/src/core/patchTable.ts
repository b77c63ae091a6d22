import patchesGlsl from '../../../shaders/web/patches.glsl';
import { EnvironmentTable, isotropicFiles, type EnvironmentDetail } from './EnvironmentTable.js';
import { AZIMUTHS, evaluate, lights, TILTS, VIEWS, views } from './ReflectanceGrid.js';
import type { ShaderBrdf } from './ShaderBrdf.js';

const CELLS = TILTS * AZIMUTHS;

// The alpha of the engine's blur for each radian of a patch's spread. Its kernel has long tails, so a narrow one is the
// best match.
const BLUR = 0.55;

// From 0, for rings of even width, to 1, for rings of equal energy. At 1 the faint tail of a sharp highlight would be
// one vast patch.
const RING_EVENNESS = 0.6;

const add = (a: number[], b: number[]): number[] => a.map((value, axis) => value + b[axis]);
const unit = (a: number[]): number[] => a.map((value) => value / (Math.hypot(...a) || 1));

/**
 * For a BRDF that comes without fitted lobes. It is read back from the GPU and split, for each view, into a Lambertian
 * part and patches of directions, each with its exact share of the albedo, its centre and its width. That takes 129
 * look-ups, or 33 for 'low'.
 */
export function patchTable(brdf: ShaderBrdf, detail: EnvironmentDetail): EnvironmentTable {
    // The number of rings, and of sectors on one side of the plane of incidence.
    const divisions = detail === 'low' ? 4 : 8;
    const source = { files: isotropicFiles(patchesGlsl), fields: { PATCHES: divisions ** 2 } };
    return new EnvironmentTable([2 + 2 * divisions ** 2, VIEWS], source, () => {
        const values = evaluate(brdf);
        return Array.from({ length: VIEWS }, (_, view) => {
            const range = [4 * CELLS * view, 4 * CELLS * (view + 1)];
            const direction = [...views.subarray(4 * view, 4 * view + 3)];
            const texels = splitView(direction, lights().subarray(...range), values.subarray(...range), divisions);
            return texels.map((texel) => [...texel, 0]);
        });
    });
}

function splitView(view: number[], cells: Float32Array, values: Float32Array, divisions: number): number[][] {
    const floor = lambertianFloor(cells, values);
    const diffuse = floor.map((value) => Math.PI * value);

    // What each cell reflects above that floor, and how much it counts in placing a patch.
    const rest = new Float32Array(4 * CELLS);
    const tiltMasses = new Float64Array(TILTS);
    for (let at = 0; at < rest.length; at += 4) {
        for (let channel = 0; channel < 3; channel++) {
            rest[at + channel] = (values[at + channel] - floor[channel] * cells[at + 2]) * cells[at + 3];
            rest[at + 3] += Math.abs(rest[at + channel]) + 1e-9 * cells[at + 3];
        }

        tiltMasses[(at >> 2) % TILTS] += rest[at + 3];
    }

    const edges = ringEdges(tiltMasses, divisions);
    const patches = Array.from({ length: divisions ** 2 }, (_, patch) =>
        gatherPatch(view, cells, rest, edges, patch, divisions),
    );
    return [patches.reduce((sum, [weight]) => add(sum, weight), diffuse), diffuse, ...patches.flat()];
}

// The tenth percentile of f in each channel, away from grazing light, where measurements are poor.
function lambertianFloor(cells: Float32Array, values: Float32Array): number[] {
    const floor = [0, 0, 0];
    for (let channel = 0; channel < 3; channel++) {
        const found: number[] = [];
        for (let at = 0; at < cells.length; at += 4) {
            if (cells[at + 2] > 0.2 && (at >> 2) % TILTS >= TILTS / 2) {
                found.push(values[at + channel] / cells[at + 2]);
            }
        }

        floor[channel] = Float32Array.from(found).sort()[Math.floor(0.1 * found.length)];
    }

    return floor;
}

// Where each tilt starts and ends, counted in rings.
function ringEdges(tiltMasses: Float64Array, rings: number): number[] {
    const edges = [0];
    tiltMasses.forEach((mass, tilt) =>
        edges.push(edges[tilt] + mass ** RING_EVENNESS * (tilt + 0.5) ** (2 - 2 * RING_EVENNESS)),
    );
    return edges.map((edge) => (rings * edge) / edges[TILTS]);
}

// The patch's albedo; and the x and y of its half vector, with the roughness of its blur.
function gatherPatch(
    view: number[],
    cells: Float32Array,
    rest: Float32Array,
    edges: number[],
    patch: number,
    sectors: number,
): number[][] {
    const [ring, sector, width] = [Math.floor(patch / sectors), patch % sectors, AZIMUTHS / sectors];
    const [weight, center] = [Array<number>(3).fill(0), Array<number>(3).fill(0)];
    let mass = 0;
    for (let tilt = 0; tilt < TILTS; tilt++) {
        // A tilt on the border is shared, so that patches move smoothly from view to view.
        const share =
            (Math.min(edges[tilt + 1], ring + 1) - Math.max(edges[tilt], ring)) / (edges[tilt + 1] - edges[tilt]);
        for (let azimuth = sector * width; share > 0 && azimuth < (sector + 1) * width; azimuth++) {
            const at = 4 * (azimuth * TILTS + tilt);
            for (let axis = 0; axis < 3; axis++) {
                weight[axis] += share * rest[at + axis];
                center[axis] += share * rest[at + 3] * cells[at + axis];
            }

            mass += share * rest[at + 3];
        }
    }

    const spread = Math.sqrt(Math.max(2 * (1 - Math.hypot(...center) / mass), 0));
    const [x, y] = unit(add(unit(center), view));
    return [weight, [x, y, Math.sqrt(BLUR * spread)]];
}
