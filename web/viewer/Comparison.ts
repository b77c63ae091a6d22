import { ask, askJson, type Catalog, type MaterialRef } from './api.js';
import { setUpDivider } from './divider.js';
import { byId, formatBytes, make } from './dom.js';
import { Latest } from './Latest.js';
import { LobePanel } from './LobePanel.js';
import { MaterialPanel } from './MaterialPanel.js';
import { SamplePanel } from './SamplePanel.js';
import { SavePanel } from './SavePanel.js';
import { servedOf, Side } from './Side.js';
import type { Mode, Stage } from './Stage.js';
import { fetchSurface, ownColorOf, type Surface } from './Surface.js';
import type { TabState } from './TabState.js';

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

// With nothing opened, the page starts on a paint that no GGX fit can match.
const SHOWPIECE = 'colour-flip';

// A bake or a fit takes a second, so it waits until a slider has come to rest.
const BAKE_DELAY = 300;

// Finding a material's own colour takes a few frames, which a model's slider should not wait for.
const COLOR_DELAY = 150;

/**
 * Chooses what the two sides of the picture show, and keeps the labels, the score, the plots and the set's images in
 * step with that.
 */
export class Comparison {
    readonly material: MaterialPanel;
    readonly sample: SamplePanel;
    readonly #saving: SavePanel;
    readonly #other = byId<HTMLSelectElement>('other');
    readonly #fitModel = byId<HTMLSelectElement>('fit-model');
    readonly #budget = byId<HTMLInputElement>('budget');
    readonly #sides: Side[];
    readonly #jobs = { score: new Latest(), images: new Latest(), color: new Latest() };
    readonly #lobes = new LobePanel(() => this.#references());
    #mode: Mode = 'single';
    #ownColorKey = '';

    constructor(
        readonly stage: Stage,
        catalog: Catalog,
        readonly state: TabState,
    ) {
        this.#sides = ['left', 'right'].map((name, index) => new Side(name, stage, index));
        this.material = new MaterialPanel(catalog, state, () => this.#refresh());
        this.sample = new SamplePanel(stage, catalog, state);
        this.#saving = new SavePanel(stage.canvas, () => this.#maxBytes);
        this.#sides.forEach(({ form }, side) => {
            form.append(...Object.entries(FORMS).map(([value, text]) => make('option', { value }, text)));
            form.selectedIndex = side;
            form.onchange = () => this.#refresh();
        });
        document.querySelectorAll<HTMLInputElement>('[name=mode]').forEach((radio) => {
            radio.onchange = () => {
                this.#setMode(radio.value as Mode);
                this.#refresh();
            };
        });
        this.#other.onchange = this.#fitModel.onchange = this.#budget.oninput = () => this.#refresh();
        this.#fitModel.append(...Object.entries(FITS).map(([value, text]) => make('option', { value }, text)));
        byId('fit').onclick = () => {
            this.#arrangeFit('pair');
            this.#refresh();
        };
        const materials = catalog.items.filter(({ kind }) => kind === 'material');
        if (materials[0].group !== 'Opened') {
            this.material.picker.value = materials.find(({ name }) => name === SHOWPIECE)!.id;
            this.#arrangeFit('split');
        }

        this.#choices.forEach((control) => (control.value = state.get('choices', control.id) ?? control.value));
        this.#setMode((state.get('choices', 'mode') as Mode | undefined) ?? this.#mode);
        byId('images-section').ontoggle = () => this.#refreshImages();
        setUpDivider(stage, catalog);
    }

    /** Takes the picture and the material's panels, at the start or back from a product. */
    resume(): void {
        this.#ownColorKey = '';
        this.stage.setMode(this.#mode);
        this.material.open();
    }

    /** The material with the sliders' edits. */
    get source(): MaterialRef {
        return { ...this.material.source, maxBytes: this.#maxBytes };
    }

    /** The set that is shown, or else the source. The server bakes a source that is not a set. */
    get #set(): MaterialRef {
        return this.#references().findLast((subject) => subject.layout) ?? this.source;
    }

    get #choices(): (HTMLSelectElement | HTMLInputElement)[] {
        const forms = this.#sides.map(({ form }) => form);
        return [this.material.picker, this.#other, this.#fitModel, this.#budget, ...forms];
    }

    get #maxBytes(): number {
        return Math.round(2 ** this.#budget.valueAsNumber);
    }

    #setMode(mode: Mode): void {
        document.querySelector<HTMLInputElement>(`[name=mode][value=${mode}]`)!.checked = true;
        this.stage.setMode((this.#mode = mode));
    }

    #arrangeFit(mode: Mode): void {
        [this.#sides[0].form.value, this.#sides[1].form.value] = ['source', 'fit'];
        this.#setMode(mode);
    }

    #references(): MaterialRef[] {
        return this.#sides.slice(0, this.#mode === 'single' ? 1 : 2).map(({ form }) => {
            const [name, source, other] = [form.value as Form, this.material.source, this.#other.value];
            switch (name) {
                case 'source':
                    return source;
                case 'fit':
                    return { ...source, fit: this.#fitModel.value };
                case 'other':
                    // Compared with itself, the material is shown without its edits.
                    return other === source.material ? this.material.asOpened(other) : this.material.withEdits(other);
                default:
                    return { ...source, layout: name, maxBytes: name === 'aligned' ? this.#maxBytes : undefined };
            }
        });
    }

    // Runs when a side changes, and again when the server's description of it arrives.
    #refreshPanels(): void {
        const references = this.#references();
        this.material.noteSurfaces(references.flatMap((subject, side) => this.#sides[side].notesOf(subject)));
        this.#refreshOwnColor();
        this.#saving.show(
            references.map((subject, side) => {
                const facts = this.#sides[side].surfaceOf(subject)?.facts;
                const edited = `${subject.model ? ' (edited)' : ''}${subject.finish ? ' with its finish' : ''}`;
                const name = [...this.#other.options].find(({ value }) => value === subject.material)!.text;
                const form = subject.layout ? `${subject.layout} set` : titleOf(subject);
                return {
                    subject,
                    words: `${form ? `the ${form} of ` : ''}${name}${edited}`,
                    isModel: !subject.layout && (subject.finish !== undefined || facts?.model !== null),
                };
            }),
        );
    }

    #refresh(): void {
        const references = this.#references();
        const forms = this.#sides.slice(0, references.length).map(({ form }) => form.value);
        this.#sides[1].form.parentElement!.hidden = references.length < 2;
        this.#other.parentElement!.hidden = !forms.includes('other');
        byId('divider').hidden = this.#mode !== 'split';
        byId('legend').hidden = this.#mode !== 'error';
        byId('budget-text').textContent = this.#budget.ariaValueText = formatBytes(this.#maxBytes);
        this.#sides[1].tag.textContent = byId('score').textContent = '';
        this.#choices.forEach(({ id, value }) => this.state.set('choices', id, value));
        this.state.set('choices', 'mode', this.#mode);
        this.sample.show(this.material.source.material);
        references.forEach((subject, side) => this.#show(this.#sides[side], subject));
        this.#refreshPanels();

        const delay = references.some((subject) => subject.layout ?? subject.fit ?? subject.finish) ? BAKE_DELAY : 0;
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

    #show(side: Side, subject: MaterialRef): void {
        const title = titleOf(subject);
        const isWaiting = title !== undefined && !side.surfaceOf(subject);
        side.tag.textContent = isWaiting ? `${title}\n${subject.fit ? 'fitting' : 'baking'}…` : side.caption;
        side.latest.run(
            async () => {
                side.caption = captionOf(subject, await side.show(subject));
                side.tag.textContent = side.index < this.#references().length ? side.caption : '';
                this.#refreshPanels();
            },
            isWaiting && !side.isEmpty ? BAKE_DELAY : 0,
        );
    }

    // The colour is that of the source's surface, which is fetched only if no side will show it.
    #refreshOwnColor(): void {
        const source = { ...this.material.source, finish: undefined };
        const key = JSON.stringify(source);
        const shown = this.#sides.map((side) => side.surfaceOf(source)).find((surface) => surface);
        const isComing = this.#references().some((subject) => JSON.stringify(servedOf(subject)) === key);
        if (key !== this.#ownColorKey && (shown ?? !isComing)) {
            this.#ownColorKey = key;
            this.#jobs.color.run(
                async () => this.material.finish.showOwnColor(ownColorOf(shown ?? (await fetchSurface(source)))),
                COLOR_DELAY,
            );
        }
    }

    #refreshImages(): void {
        if (byId<HTMLDetailsElement>('images-section').open) {
            this.#jobs.images.run(async () => {
                const [image, picture] = [
                    byId<HTMLImageElement>('images'),
                    await (await ask('images', { subject: this.#set })).blob(),
                ];
                URL.revokeObjectURL(image.src);
                image.src = URL.createObjectURL(picture);
            }, BAKE_DELAY);
        }
    }
}

function titleOf({ layout, fit }: MaterialRef): string | undefined {
    return layout ? FORMS[layout] : fit && `${FITS[fit as keyof typeof FITS]} fit`;
}

function captionOf(subject: MaterialRef, { facts: { name, kind, bytes, model } }: Surface): string {
    const size = subject.fit === 'best' && typeof model?.model === 'string' ? model.model : kind;
    const title = titleOf(subject) ?? (subject.finish ? `${name}, with a finish` : name);
    return `${title}\n${bytes === null ? size : formatBytes(bytes)}`;
}
