const [CELLS, TAPS] = [64, 6];

/**
 * A few half vectors of equal weight along a highlight's longer axis, for a first frame without noise: the x and y of
 * each, and the roughness that fills the gaps between them. The weights are those of `PreviewTables.HalfWeights`.
 */
export function streakTaps(weights: Float32Array): number[] {
    const tilt = (place: number): number => ((2 * place) / CELLS - 1) * Math.abs((2 * place) / CELLS - 1);
    const marginals = [new Array<number>(CELLS).fill(1e-20), new Array<number>(CELLS).fill(1e-20)];
    weights.forEach((weight, cell) => {
        marginals[0][cell % CELLS] += weight;
        marginals[1][Math.floor(cell / CELLS)] += weight;
    });

    const quantile = (axis: number, share: number): number => {
        let [cell, rest] = [0, share * marginals[axis].reduce((sum, weight) => sum + weight)];
        for (; cell < CELLS - 1 && rest > marginals[axis][cell]; cell++) {
            rest -= marginals[axis][cell];
        }

        return tilt(cell + Math.min(rest / marginals[axis][cell], 1));
    };
    const widths = [0, 1].map((axis) => quantile(axis, 0.75) - quantile(axis, 0.25));
    const along = widths[0] > widths[1] ? 0 : 1;
    const roughness = Math.sqrt(Math.min(Math.max(0.7 * widths[1 - along], 0.3 * widths[along]), 1));
    return Array.from({ length: TAPS }, (_, tap) => {
        const place = quantile(along, (tap + 0.5) / TAPS);
        return along === 0 ? [place, quantile(1, 0.5), roughness] : [quantile(0, 0.5), place, roughness];
    }).flat();
}
