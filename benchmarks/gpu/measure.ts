import { SphereSetNodeMaterial, type SphereSet } from 'lustra-three/webgpu';
import { RectAreaLightTexturesLib } from 'three/addons/lights/RectAreaLightTexturesLib.js';
import * as THREE from 'three/webgpu';
import type { Named } from './skies.js';
import { Stage, type Device } from './Stage.js';

export interface Job {
    sets: Named<SphereSet>[];
    skies: Named<THREE.Texture>[];
    side: number;
    rounds: number;

    /** Whether to time the sets in several finishes, and not beside three's materials. */
    isFinished: boolean;
}

/** Milliseconds, by the name of a row, for each of its materials. */
export type Column = Map<string, number[]>;

export const PHYSICAL = '`MeshPhysicalNodeMaterial`';
export const PLAIN = 'no finish';

const [BLUE, ROUGH] = [{ recolor: true, color: 0x1e50a2 }, { roughness: 0.4 }];
const FINISHES = {
    [PLAIN]: {},
    colour: BLUE,
    roughness: ROUGH,
    both: { ...BLUE, ...ROUGH },
    coat: { clearcoat: 1 },
    sparkle: { sparkle: 1 },
};

/** A column of times for each sky, and for each lamp. */
export async function measure(job: Job, device: Device): Promise<Named<Column>[]> {
    THREE.RectAreaLightNode.setLTC(RectAreaLightTexturesLib.init());
    const stage = await Stage.open(device, job.side);
    const ball = new THREE.Mesh<THREE.BufferGeometry, THREE.Material>(new THREE.SphereGeometry(1, 64, 32));
    const columns: Named<Column>[] = [];
    for (const { name, value: scene } of scenes(job)) {
        const entries = (job.isFinished ? finishes(job) : materials(job)).map((entry) => ({
            ...entry,
            times: [] as number[],
        }));
        scene.add(ball);

        // A first frame builds the shader and prefilters the sky, and is not timed.
        for (const entry of entries) {
            ball.material = entry.value;
            await stage.draw(scene);
            checkLit(await stage.middleRow(), `${entry.name}, under ${name},`);
        }

        // The materials take turns, so that a slow spell of the machine hits them all alike.
        for (let round = 0; round < job.rounds; round++) {
            for (const { value, times } of entries) {
                ball.material = value;
                times.push(await stage.draw(scene));
            }
        }

        const column: Column = new Map();
        for (const { name, value, times } of entries) {
            column.set(name, [...(column.get(name) ?? []), times.sort((a, b) => a - b)[times.length >> 1]]);
            value.dispose();
        }

        columns.push({ name, value: column });
    }

    return columns;
}

function scenes({ skies }: Job): Named<THREE.Scene>[] {
    const [distant, rectangle] = [new THREE.DirectionalLight(), new THREE.RectAreaLight(0xffffff, 4, 3, 2)];
    for (const lamp of [distant, rectangle]) {
        lamp.position.set(2, 1, 4).setLength(4);
        lamp.lookAt(0, 0, 0);
    }

    return [
        ...skies.map(({ name, value }) => ({ name, value: Object.assign(new THREE.Scene(), { environment: value }) })),
        { name: 'a directional light', value: new THREE.Scene().add(distant) },
        { name: 'a rectangle', value: new THREE.Scene().add(rectangle) },
    ];
}

// Sets of one layout and detail share a name, and so a row.
function materials({ sets }: Job): Named<THREE.Material>[] {
    const coated = { roughness: 0.4, clearcoat: 1, clearcoatRoughness: 0.1, iridescence: 1 };
    const ours = (['low', 'high', 'best'] as const).flatMap((environmentDetail) =>
        sets.map(({ value: sphereSet }) => ({
            name: `${sphereSet.layout} sets, \`${environmentDetail}\``,
            value: new SphereSetNodeMaterial({ sphereSet, environmentDetail }),
        })),
    );
    return [
        { name: '`MeshStandardNodeMaterial`', value: new THREE.MeshStandardNodeMaterial({ roughness: 0.4 }) },
        { name: PHYSICAL, value: new THREE.MeshPhysicalNodeMaterial(coated) },
        ...ours.sort((a, b) => a.value.sphereSet!.layout.localeCompare(b.value.sphereSet!.layout)),
    ];
}

function finishes({ sets }: Job): Named<THREE.Material>[] {
    return Object.entries(FINISHES).flatMap(([name, finish]) =>
        sets.map(({ value: sphereSet }) => ({ name, value: new SphereSetNodeMaterial({ sphereSet, ...finish }) })),
    );
}

// A shader that draws nothing would be quick.
function checkLit(pixels: number[], what: string): void {
    const colours = pixels.filter((_, index) => index % 4 < 3);
    if (!colours.some((value) => value > 0) || colours.some(Number.isNaN)) {
        throw new Error(`${what} is black or not a number.`);
    }
}
