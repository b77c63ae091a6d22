import { Vector2, Vector3 } from 'three';
import { askMultipart, type Catalog, type Multipart } from './api.js';
import { byId, onArrows, onDrag } from './dom.js';
import { Latest } from './Latest.js';
import { SampleView } from './SampleView.js';
import type { Stage } from './Stage.js';
import type { TabState } from './TabState.js';

/** A folder's sample.json. */
interface Sample {
    unit: 'm' | 'width';
    width: number;
    height: number;
    depth: number;
    tiles: boolean;
    heldOut?: {
        name: string;
        psnr: number;
        light: number[] | null;
        camera: number[] | null;
        intensity: number;
        patches: boolean;
    };
}

// The lamp's place is on a disc, whose middle is overhead and whose rim is this many radians from there.
const LOWEST = 1.48;
const SECONDS_A_TURN = 6;

const isChecked = (id: string): boolean => byId<HTMLInputElement>(id).checked;

/** Shows a captured sample flat, under a lamp that circles or is dragged, and beside a photograph of it. */
export class SamplePanel {
    readonly #view = new SampleView();
    readonly #latest = new Latest();
    readonly #circles = byId<HTMLInputElement>('sample-circles');
    #material?: string;
    #shown?: Multipart<Sample>;
    #place = new Vector2(-0.3, 0.3);
    #isFlat = false;

    constructor(
        readonly stage: Stage,
        readonly catalog: Catalog,
        state: TabState,
    ) {
        const layouts = [...document.querySelectorAll<HTMLInputElement>('[name=layout]')];
        const choose = (id: string): void => {
            byId<HTMLInputElement>(id).checked = true;
            state.set('choices', 'layout', id);
            this.#arrange();
        };
        layouts.forEach((radio) => (radio.onchange = () => choose(radio.id)));
        byId('mesh').addEventListener('change', () => choose('sample-on-shape'));
        const hasMesh = catalog.items.some(({ kind, group }) => kind === 'mesh' && group === 'Opened');
        choose(state.get('choices', 'layout') ?? (hasMesh ? 'sample-on-shape' : 'sample-one'));

        const pad = byId('sample-pad');
        onDrag(pad, pad, (x, y) => this.#drag(new Vector2(2 * x - 1, 1 - 2 * y)));
        onArrows(pad, (x, y) => this.#drag(new Vector2(x, y).divideScalar(12).add(this.#place)));
        byId('sample-match').onclick = () => {
            choose('sample-one');
            this.#matchPhotograph();
        };
        byId('sample-predicts').onchange = () => this.#showPhotograph();
        this.#circles.checked = !matchMedia('(prefers-reduced-motion)').matches;
        this.#circle(0);
    }

    /** Takes the material that is compared, which may be no sample; or none, while a product is shown. */
    show(material?: string): void {
        const id = this.catalog.items.find(({ id, isSample }) => id === material && isSample)?.id;
        if (id !== this.#material) {
            this.#material = id;
            this.#latest.run(async () => {
                this.#shown = id ? await askMultipart<Sample>('sample', { subject: { material: id } }) : undefined;
                this.#describe();
                this.#showPhotograph();
                this.#arrange();
            });
        }
    }

    #arrange(): void {
        const sample = this.#shown?.facts;
        const wasFlat = this.#isFlat;
        this.#isFlat = sample !== undefined && !isChecked('sample-on-shape');
        document.body.classList.toggle('flat', this.#isFlat);
        if (sample && this.#isFlat) {
            this.#view.setShape(sample.height / sample.width, isChecked('sample-tiled') ? 3 : 1);
            this.#move(this.#place);
        }

        if (this.#isFlat !== wasFlat) {
            this.stage.setSample(this.#isFlat ? this.#view : undefined);
        }
    }

    #describe(): void {
        const sample = this.#shown?.facts;
        byId('sample-section').hidden = !sample;
        byId('sample-match').hidden = !sample?.heldOut?.light;
        if (sample) {
            const [width, height, depth] = [sample.width, sample.height, sample.depth].map(
                (length) => +(length * (sample.unit === 'm' ? 1000 : 100 / sample.width)).toPrecision(3),
            );
            const size =
                sample.unit === 'm'
                    ? `It is ${width} × ${height} mm, with a relief of ${depth} mm.`
                    : `Its size is unknown, and its relief is ${depth}% of its width.`;
            byId('sample-facts').textContent = `${size} It ${sample.tiles ? 'tiles' : 'was not made to tile'}.`;
        }
    }

    #showPhotograph(): void {
        const [photo, predicts] = [this.#shown?.facts.heldOut, isChecked('sample-predicts')];
        const png = this.#shown?.parts[`held-out/${predicts ? 'prediction' : 'photograph'}.png`];
        const image = byId<HTMLImageElement>('sample-image');
        byId('sample-figure').hidden = byId('sample-predicts').closest('label')!.hidden = !photo || !png;
        if (photo && png) {
            URL.revokeObjectURL(image.src);
            image.src = URL.createObjectURL(new Blob([png], { type: 'image/png' }));
            const [what, score] = [photo.patches ? `patches of ${photo.name}` : photo.name, photo.psnr.toFixed(1)];
            byId('sample-caption').textContent = image.alt = predicts
                ? `What a solve without ${what} predicted: ${score} dB.`
                : `The photograph: ${what}. A solve that did not see this predicts it to ${score} dB.`;
        }
    }

    #matchPhotograph(): void {
        const { light, camera, intensity } = this.#shown!.facts.heldOut!;
        const direction = new Vector3().fromArray(light!).normalize();
        this.#drag(new Vector2(direction.x, direction.y).setLength(Math.acos(direction.z) / LOWEST));
        this.#view.lightAsPhotographed(direction, camera ? new Vector3().fromArray(camera) : undefined, intensity);
    }

    // The lamp sinks and rises out of step with its turns, so that it grazes from every side in time.
    #circle(milliseconds: number): void {
        if (this.#isFlat && this.#circles.checked) {
            const turn = (2 * Math.PI * milliseconds) / (1000 * SECONDS_A_TURN);
            this.#move(new Vector2(0.55 - 0.38 * Math.cos(0.62 * turn), 0).rotateAround(new Vector2(), turn));
        }

        requestAnimationFrame((time) => this.#circle(time));
    }

    #drag(place: Vector2): void {
        this.#circles.checked = false;
        this.#move(place);
    }

    #move(place: Vector2): void {
        this.#place = place.clampLength(0, 1);
        Object.assign(byId('sample-lamp').style, { left: `${50 + 48 * place.x}%`, top: `${50 - 48 * place.y}%` });
        const [phi, gamma] = [LOWEST * place.length(), place.angle()];
        const across = Math.sin(phi);
        this.#view.lightFrom(new Vector3(across * Math.cos(gamma), across * Math.sin(gamma), Math.cos(phi)));
        this.stage.restart();
    }
}
