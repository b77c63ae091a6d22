import type { Catalog } from './api.js';
import { byId, onArrows, onDrag } from './dom.js';
import type { Stage } from './Stage.js';

/** The handle of a split picture, and the legend of an error map. */
export function setUpDivider(stage: Stage, { errorRamp, fullError }: Catalog): void {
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
