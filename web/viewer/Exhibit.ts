import type { Catalog, Item } from './api.js';
import type { Comparison } from './Comparison.js';
import { byId } from './dom.js';
import { Latest } from './Latest.js';
import { linesOf } from './notes.js';
import { ProductPanel } from './product/ProductPanel.js';
import { fetchShape } from './shape.js';
import type { Stage } from './Stage.js';
import type { TabState } from './TabState.js';

const ONLY_SHAPE = { text: 'So it is shown as one shape, without its own materials.', isDecision: true };

/** Puts the picked mesh on the stage: as a product, or as one shape for the comparison. */
export class Exhibit {
    readonly #picker = byId<HTMLSelectElement>('mesh');
    readonly #latest = new Latest();
    readonly #products: ProductPanel;
    #shapeId?: string;
    #isComparing = false;

    constructor(
        readonly stage: Stage,
        readonly comparison: Comparison,
        readonly catalog: Catalog,
        readonly state: TabState,
    ) {
        this.#products = new ProductPanel(stage, comparison.material, state);
        this.#picker.value = state.get('choices', this.#picker.id) ?? this.#picker.value;
        this.#picker.onchange = () => this.#show();
        for (const id of ['as-product', 'as-shape']) {
            byId(id).onchange = () => {
                state.set('showsProduct', this.#picker.value, id === 'as-product');
                this.#show();
            };
        }

        this.#show();
    }

    #show(): void {
        const item = this.catalog.items.find(({ id }) => id === this.#picker.value)!;
        const { id, group, isProduct, obstacles } = item;
        const showsProduct = this.state.get('showsProduct', id) ?? isProduct;
        this.state.set('choices', this.#picker.id, id);
        byId('product-section').hidden = group !== 'Opened' && !isProduct;
        byId('exhibits').hidden = obstacles.length > 0;
        byId<HTMLInputElement>(showsProduct ? 'as-product' : 'as-shape').checked = true;
        byId('product-notes').replaceChildren(...linesOf(obstacles.length > 0 ? [...obstacles, ONLY_SHAPE] : []));
        document.body.classList.toggle('product', showsProduct);
        (showsProduct ? this.#showProduct : this.#showShape).call(this, item);
    }

    #showProduct(item: Item): void {
        this.#isComparing = false;
        this.comparison.sample.show(undefined);
        this.stage.setMode('single');
        this.#products.want(item);
        this.#latest.run(() => this.#products.load(item));
    }

    #showShape({ id }: Item): void {
        this.#products.want(undefined);
        if (!this.#isComparing) {
            this.#isComparing = true;
            this.comparison.resume();
        }

        this.#latest.run(async () => {
            if (id !== this.#shapeId) {
                this.stage.setShape(await fetchShape(id));
                this.#shapeId = id;
            }

            this.stage.setProduct(undefined);
        });
    }
}
