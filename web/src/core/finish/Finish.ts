import state from '../../../../shaders/finish-state.glsl';
import type { ShaderSource } from '../ShaderSource.js';

/** The parts of a finish that a shader holds. A part that it lacks costs nothing. */
export interface Finish {
    readonly recolors: boolean;
    readonly roughens: boolean;
    readonly isCoated: boolean;
    readonly sparkles: boolean;
}

export const NO_FINISH: Finish = { recolors: false, roughens: false, isCoated: false, sparkles: false };

/** The defaults of the settings that no engine has a name for. */
export const FINISH_DEFAULTS = { coatIor: 1.6, coatDarkening: 1, flakeSize: 0.01 };

/** Declares the variables `lustraFinish...`, which the host sets. It comes once, before any finished program. */
export const FINISH_STATE: ShaderSource = { files: [state], fields: {} };

export const isFinished = (finish: Finish): boolean => Object.values(finish).includes(true);

/**
 * The finish that a shader needs now. A number that has been above 0 stays in it, so that a slider may pass through 0
 * without a recompile. It is the same object if nothing has changed.
 */
export function grownFinish(before: Finish, wanted: Finish): Finish {
    const after = {
        recolors: wanted.recolors,
        roughens: before.roughens || wanted.roughens,
        isCoated: before.isCoated || wanted.isCoated,
        sparkles: before.sparkles || wanted.sparkles,
    };
    return Object.values(after).join() === Object.values(before).join() ? before : after;
}

const told = new Set<string>();

/** Says once for each of an engine's properties that it does nothing on a sphere set. */
export function warnOfUnused(property: string): void {
    if (!told.has(property)) {
        told.add(property);
        console.warn(`Lustra: '${property}' does nothing on a sphere set, whose own look is measured or baked.`);
    }
}
