import { ask, askJson, type Catalog, type MaterialRef, type Tree } from './api.js';
import { byId, formatBytes, make, onArrows, onDrag } from './dom.js';
import { Latest } from './Latest.js';
import { LobePanel } from './LobePanel.js';
import { ModelEditor } from './ModelEditor.js';
import type { Mode, Stage } from './Stage.js';
import { fetchSurface, type Facts } from './Surface.js';

const FORMS = {
    source: 'Source',
    aligned: 'Aligned set',
    classic: 'Classic set',
    fit: 'Fitted model',
    other: 'Another material',
};
type Form = keyof typeof FORMS;

const FITS = {
    ggx: 'GGX',
    'metallic-roughness': 'Metallic-roughness',
    'cook-torrance': 'Cook-Torrance',
    ward: 'Ward',
    'ashikhmin-shirley': 'Ashikhmin-Shirley',
    'blinn-phong': 'Blinn-Phong',
    abc: 'ABC',
    'thin-film': 'Thin-film',
    best: 'Best',
};

// With nothing opened, the page starts on a paint that no GGX can follow.
const SHOWPIECE = 'colour-flip';

// A bake or a fit takes a second, so it waits until a slider has come to rest.
const BAKE_DELAY = 300;

/**
 * What the two sides show, and all that follows from it: the picture, the tags, the score, the plots and the set's
 * images.
 */
export class Comparison {
    readonly #material = byId<HTMLSelectElement>('material');
    readonly #other = byId<HTMLSelectElement>('other');
    readonly #fitModel = byId<HTMLSelectElement>('fit-model');
    readonly #budget = byId<HTMLInputElement>('budget');
    readonly #sides = ['left', 'right'].map((name) => ({
        form: byId<HTMLSelectElement>(name),
        tag: byId(`${name}-tag`),
        latest: new Latest(),
        shown: '',
        caption: '',
    }));
    readonly #jobs = { editor: new Latest(), score: new Latest(), images: new Latest() };
    readonly #editor: ModelEditor;
    readonly #lobes = new LobePanel(() => this.#references());
    #mode: Mode = 'single';
    #edited?: Tree;

    constructor(
        readonly stage: Stage,
        catalog: Catalog,
    ) {
        this.#editor = new ModelEditor(byId('editor'), catalog.definitions, (tree) => {
            this.#edited = structuredClone(tree);
            this.#refresh();
        });
        this.#sides.forEach(({ form }, side) => {
            form.append(...Object.entries(FORMS).map(([value, text]) => make('option', { value }, text)));
            form.selectedIndex = side;
            form.onchange = () => this.#refresh();
        });
        document.querySelectorAll<HTMLInputElement>('[name=mode]').forEach((radio) => {
            radio.onchange = () => {
                stage.setMode((this.#mode = radio.value as Mode));
                this.#refresh();
            };
        });
        this.#material.onchange = () => this.#pick();
        this.#other.onchange = this.#fitModel.onchange = this.#budget.oninput = () => this.#refresh();
        this.#fitModel.append(...Object.entries(FITS).map(([value, text]) => make('option', { value }, text)));
        byId('fit').onclick = () => {
            this.#arrangeFit('pair');
            this.#refresh();
        };
        const materials = catalog.items.filter(({ kind }) => kind === 'material');
        if (materials[0].group !== 'Opened') {
            this.#material.value = materials.find(({ name }) => name === SHOWPIECE)!.id;
            this.#arrangeFit('split');
        }

        byId('images-section').ontoggle = () => this.#refreshImages();
        setUpDivider(stage, catalog);
        this.#pick();
    }

    /** The material as the sliders have it. */
    get source(): MaterialRef {
        return { material: this.#material.value, model: this.#edited, maxBytes: this.#maxBytes };
    }

    /** The set on show, or else the source, which the server takes as a set if it is one and otherwise bakes. */
    get set(): MaterialRef {
        return this.#references().findLast((subject) => subject.layout) ?? this.source;
    }

    get fit(): MaterialRef {
        return { material: this.#material.value, model: this.#edited, fit: this.#fitModel.value };
    }

    get name(): string {
        return this.#material.selectedOptions[0].text;
    }

    get #maxBytes(): number {
        return Math.round(2 ** this.#budget.valueAsNumber);
    }

    #arrangeFit(mode: Mode): void {
        [this.#sides[0].form.value, this.#sides[1].form.value] = ['source', 'fit'];
        document.querySelector<HTMLInputElement>(`[name=mode][value=${mode}]`)!.checked = true;
        this.stage.setMode((this.#mode = mode));
    }

    #references(): MaterialRef[] {
        return this.#sides.slice(0, this.#mode === 'single' ? 1 : 2).map(({ form }) => {
            const [name, { material, model, maxBytes }] = [form.value as Form, this.source];
            if (name === 'fit') {
                return this.fit;
            }

            return name === 'other'
                ? { material: this.#other.value }
                : name === 'source'
                  ? { material, model }
                  : { material, model, layout: name, maxBytes: name === 'aligned' ? maxBytes : undefined };
        });
    }

    #pick(): void {
        const material = this.#material.value;
        this.#edited = undefined;
        this.#editor.show();
        this.#jobs.editor.run(async () => {
            const facts = await askJson<Facts>('facts', { subject: { material } });
            if (material === this.#material.value) {
                this.#editor.show(facts.model ?? undefined);
                byId<HTMLButtonElement>('save-json').disabled = !facts.model;
                byId('notes').textContent = [
                    facts.description,
                    facts.hasMaps ? 'A set, a lobe or a score takes each map as its mean.' : '',
                    facts.isIsotropic ? '' : 'Anisotropic: a classic set holds only its average over azimuth.',
                    ...facts.warnings.map((warning) => `Warning: ${warning}`),
                ]
                    .join(' ')
                    .trim();
            }
        });
        this.#refresh();
    }

    #refresh(): void {
        const references = this.#references();
        const forms = this.#sides.slice(0, references.length).map(({ form }) => form.value);
        this.#sides[1].form.parentElement!.hidden = references.length < 2;
        this.#other.parentElement!.hidden = !forms.includes('other');
        byId('save-fit').hidden = !forms.includes('fit');
        byId('divider').hidden = this.#mode !== 'split';
        byId('legend').hidden = this.#mode !== 'error';
        byId('budget-text').textContent = this.#budget.ariaValueText = formatBytes(this.#maxBytes);
        this.#sides[1].tag.textContent = byId('score').textContent = '';
        references.forEach((subject, side) => this.#show(side, subject));

        const delay = references.some((subject) => subject.layout ?? subject.fit) ? BAKE_DELAY : 0;
        this.#jobs.score.run(
            async () => {
                const scores =
                    references[1] &&
                    (await askJson<Record<'psnr' | 'turnedPsnr', number | null>>('score', {
                        subject: references[0],
                        other: references[1],
                    }));
                const score = scores && (scores.turnedPsnr ?? scores.psnr);
                if (score && JSON.stringify(references) === JSON.stringify(this.#references())) {
                    byId('score').textContent = score >= 200 ? 'identical' : `${score.toFixed(1)} dB`;
                }
            },
            references[1] ? BAKE_DELAY : 0,
        );
        this.#lobes.refresh(delay);
        this.#refreshImages();
    }

    #show(index: number, subject: MaterialRef): void {
        const [side, key] = [this.#sides[index], JSON.stringify(subject)];
        const title = subject.layout
            ? FORMS[subject.layout]
            : subject.fit && `${FITS[subject.fit as keyof typeof FITS]} fit`;
        const isWaiting = title !== undefined && key !== side.shown;
        side.tag.textContent = isWaiting ? `${title}\n${subject.fit ? 'fitting' : 'baking'}…` : side.caption;
        side.latest.run(
            async () => {
                if (key !== side.shown) {
                    const surface = await this.stage.awaiting(fetchSurface(subject));
                    const { name, kind, bytes, model } = surface.facts;
                    const size = subject.fit === 'best' && typeof model?.model === 'string' ? model.model : kind;
                    [side.shown, side.caption] = [
                        key,
                        `${title ?? name}\n${bytes === null ? size : formatBytes(bytes)}`,
                    ];
                    this.stage.materials[index].show(surface);
                    warn(surface.facts.surface?.warnings ?? []);
                    this.stage.restart();
                }

                side.tag.textContent = index < this.#references().length ? side.caption : '';
            },
            isWaiting && side.shown ? BAKE_DELAY : 0,
        );
    }

    #refreshImages(): void {
        if (byId<HTMLDetailsElement>('images-section').open) {
            this.#jobs.images.run(async () => {
                const [image, picture] = [
                    byId<HTMLImageElement>('images'),
                    await (await ask('images', { subject: this.set })).blob(),
                ];
                URL.revokeObjectURL(image.src);
                image.src = URL.createObjectURL(picture);
            }, BAKE_DELAY);
        }
    }
}

// Adds to the notes what they do not say yet.
function warn(warnings: string[]): void {
    const notes = byId('notes');
    notes.append(...warnings.filter((text) => !notes.textContent.includes(text)).map((text) => ` Warning: ${text}`));
}

function setUpDivider(stage: Stage, { errorRamp, fullError }: Catalog): void {
    const divider = byId('divider');
    const place = (share: number): void => {
        const percent = Math.min(Math.max(100 * share, 0), 100);
        [divider.style.left, divider.ariaValueNow] = [`${percent}%`, percent.toFixed(0)];
        stage.setSplit(percent / 100);
    };
    onDrag(divider, stage.canvas, place);
    onArrows(divider, (x, y) => place((Number(divider.ariaValueNow) + 5 * (x + y)) / 100));
    const stops = errorRamp.map((color) => `rgb(${color.map((channel) => 255 * channel).join()})`);
    document.querySelector<HTMLElement>('#legend i')!.style.background = `linear-gradient(90deg, ${stops.join()})`;
    byId('legend-top').textContent = `${Math.round(100 * fullError)}% of white`;
}
