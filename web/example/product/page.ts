import { boundsOf, type Bounds } from './bounds.js';
import { fetchModel } from './files.js';
import { closeUp, firstPose, orbit, viewOf, type Pose } from './orbit.js';
import { softShadow } from './shadow.js';
import type { Stage, View } from './stage.js';
import { addSwatches } from './swatches.js';

const SWATCH_PIXELS = 192;

// A phone's third pixel costs more than it shows.
const MAX_PIXEL_RATIO = 2;

/** Runs the page with an engine. The body's `data-state` is loading, shown, ready (with its swatches) or failed. */
export async function showProduct(
    openStage: (canvas: HTMLCanvasElement, model: ArrayBuffer) => Promise<Stage>,
): Promise<void> {
    try {
        const canvas = document.querySelector<HTMLCanvasElement>('#picture')!;
        await keepDrawing(await openStage(canvas, await fetchModel()), canvas);
    } catch (error) {
        const cause = error instanceof Error ? error.message : String(error);
        document.querySelector('#status')!.textContent = `The model cannot be shown. ${cause}`;
        document.body.dataset.state = 'failed';
    }
}

// Draws only when something has changed, and the swatches' pictures in the pauses.
async function keepDrawing(stage: Stage, canvas: HTMLCanvasElement): Promise<never> {
    const { bounds, pose, swatchView } = arrange(stage);
    let chosen: string | null = null;
    let selected: string | null | undefined;
    let isStale = true;
    let wake = (): void => {};
    const redraw = (): void => {
        isStale = true;
        wake();
    };
    const select = async (variant: string | null): Promise<void> => {
        if (variant !== selected) {
            await stage.select((selected = variant));
        }
    };

    const frame = canvas.parentElement!;
    orbit(frame, pose, redraw);
    const blank = addSwatches(stage.variants, (variant) => {
        chosen = variant;
        redraw();
    });
    new ResizeObserver(redraw).observe(frame);
    canvas.addEventListener('webglcontextrestored', redraw);

    // While the engine's canvas is lent to the swatches, a copy of the product's picture covers it.
    const cover = document.querySelector<HTMLCanvasElement>('#cover')!;
    for (;;) {
        if (isStale) {
            isStale = false;
            await select(chosen);
            const ratio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO);
            const [width, height] = [frame.clientWidth, frame.clientHeight].map((size) => Math.ceil(ratio * size) || 1);
            stage.draw(viewOf(bounds, pose, width, height));
            cover.hidden = blank.length === 0;
            if (!cover.hidden) {
                copyPicture(canvas, cover);
            }

            Object.assign(document.body.dataset, { state: cover.hidden ? 'ready' : 'shown', variant: selected ?? '' });
            await new Promise(requestAnimationFrame);
        } else if (blank.length > 0) {
            const { variant, picture } = blank.shift()!;
            await select(variant);
            stage.draw(swatchView);
            copyPicture(canvas, picture);
            isStale ||= blank.length === 0;
            await new Promise(requestAnimationFrame);
        } else {
            await new Promise<void>((resolve) => (wake = resolve));
        }
    }
}

// Apart from the loop, which would keep the surfaces in memory.
function arrange(stage: Stage): { bounds: Bounds; pose: Pose; swatchView: View } {
    const surfaces = [...stage.surfaces()];
    const bounds = boundsOf(surfaces);
    stage.addShadow(softShadow(surfaces, bounds));
    const pose = firstPose(surfaces);
    return { bounds, pose, swatchView: closeUp(surfaces, bounds, pose, SWATCH_PIXELS) };
}

function copyPicture(from: HTMLCanvasElement, to: HTMLCanvasElement): void {
    Object.assign(to, { width: from.width, height: from.height }).getContext('2d')!.drawImage(from, 0, 0);
}
