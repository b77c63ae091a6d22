import { ask, type MaterialRef } from './api.js';
import type { Comparison } from './Comparison.js';
import { byId, make, onPress } from './dom.js';

/** The buttons that download things. */
export function setUpSaving(comparison: Comparison, canvas: HTMLCanvasElement): void {
    const download = (blob: Blob, ending: string): void => {
        const link = make('a', {
            href: URL.createObjectURL(blob),
            download: comparison.name.replace(/[^\p{L}\p{N}_-]+/gu, '_') + ending,
        });
        link.click();
        setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    };
    const save = async (subject: MaterialRef, target: string, ending: string): Promise<void> =>
        download(await (await ask('save', { subject, target })).blob(), ending);

    onPress('save-set', () => save(comparison.set, 'set', '.ktx2'));
    onPress('save-json', () => save(comparison.source, 'json', '.json'));
    onPress('save-fit', () => save(comparison.fit, 'json', `-${comparison.fit.fit}.json`));
    onPress('save-export', () => {
        const target = byId<HTMLSelectElement>('target').value;
        return save(comparison.set, target, `-${target}.zip`);
    });
    onPress('save-picture', async () =>
        download((await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve)))!, '.png'),
    );
}
