// What the pages of three.js and of Babylon.js share to draw one material in several finishes.

const warnings = [];
globalThis.console.warn = (text) => warnings.push(String(text));
export const takeWarnings = () => warnings.splice(0);

// For each map, the floats of its one texel. A channel that must not be read holds 0.
function texelsOf({ color, roughen, coat, coatRoughness, sparkle }, coatTilt) {
    return {
        color: [...color, 1],
        roughness: [0, Math.sqrt(roughen), 0, 0],
        coat: [coat, 0, 0, 0],
        coatRoughness: [0, coatRoughness, 0, 0],
        coatNormal: [0.5 + 0.5 * Math.sin(coatTilt), 0.5, 0.5 + 0.5 * Math.cos(coatTilt), 1],
        sparkle: [sparkle, 0, 0, 0],
    };
}

// A frame in each finish, with whether a shader was built for it, and the warnings that it gave. With "isMapped", the
// numbers are 1 and the maps hold the values. The engine has "setValues", "setMaps", "draw" and "shader".
export async function drawInTurn({ finishes, isMapped, coatTilts }, engine) {
    const turns = [];
    for (const [i, finish] of finishes.entries()) {
        const ones = { color: [1, 1, 1], roughen: 1, coat: 1, coatRoughness: 1, sparkle: 1 };
        engine.setValues({ ...finish, ...(isMapped && ones) });
        if (isMapped) {
            engine.setMaps(texelsOf(finish, coatTilts[i]));
        }

        const before = engine.shader();
        const frame = await engine.draw();
        turns.push({ frame, isBuilt: engine.shader() !== before, warnings: takeWarnings() });
    }

    return turns;
}
