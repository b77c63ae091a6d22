import { DataTexture, FloatType, RGFormat } from 'three';

const SIDE = 256;
const TICKETS = SIDE * SIDE;

/**
 * Lets a shader draw a cell in proportion to its weight with one fetch. Texel i holds the cell that ticket i wins, and the share
 * of all tickets that cell i holds. Cells too faint for a ticket are left to the other techniques.
 */
export function lottery(weights: Float32Array): DataTexture {
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const texels = new Float32Array(2 * TICKETS);
    for (let ticket = 0, cell = 0, passed = weights[0]; ticket < TICKETS; ticket++) {
        while (passed < ((ticket + 0.5) / TICKETS) * total && cell < weights.length - 1) {
            passed += weights[++cell];
        }

        texels[2 * ticket] = cell;
        texels[2 * cell + 1] += 1 / TICKETS;
    }

    const texture = new DataTexture(texels, SIDE, SIDE, RGFormat, FloatType);
    texture.needsUpdate = true;
    return texture;
}
