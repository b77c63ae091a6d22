// A metallic-roughness likeness of our materials, for those that came with no fit. It is isotropic.
import { MeshPhysicalMaterial, NoColorSpace, SRGBColorSpace } from 'three';
import { mean } from '../core/finish/BodyModel.js';
import { fitLayer, type Layer } from './fitLayer.js';
import { meanOf, mixTextures } from './mixTextures.js';
import { setsOf, type SetMaterial } from './SetMaterial.js';

const CHANNELS = [0, 1, 2];

export function quickFit(material: SetMaterial): MeshPhysicalMaterial {
    const mask = material.mask ?? null;
    const layers = setsOf(material)
        .slice(0, mask ? undefined : 1)
        .map((set) => colored(fitLayer(set.stored), material));
    const mixer = (value: (layer: Layer) => number): ((shares: Float32Array) => number) => mixerOf(layers.map(value));
    const colors = CHANNELS.map((channel) => mixer((layer) => layer.color[channel]));
    const [metalness, alpha] = [mixer((layer) => layer.metalness), mixer((layer) => layer.alpha)];

    // Slopes add up as variances, and light crosses a rough coat twice.
    const coatBlur = Math.sqrt(2 * material.clearcoat) * material.clearcoatRoughness ** 2;
    const roughness = (shares: Float32Array, mapped: number): number =>
        Math.min(Math.sqrt(Math.hypot(alpha(shares), (material.roughness * mapped) ** 2, coatBlur)), 1);

    const fit = new MeshPhysicalMaterial({ map: material.map, metalness: 1, roughness: 1 });
    const shares = meanOf(mask);
    if (mask || material.alphaMap) {
        const inputs = [material.alphaMap, material.map, mask];
        fit.map = mixTextures(inputs, SRGBColorSpace, (result, opacity, color, shares) => {
            CHANNELS.forEach((channel) => (result[channel] = colors[channel](shares) * color[channel]));
            result[3] = opacity[1] * color[3];
        });
    } else {
        fit.color.fromArray(layers[0].color);
    }

    if (mask || material.roughnessMap) {
        const inputs = [mask, material.roughnessMap];
        fit.metalnessMap = fit.roughnessMap = mixTextures(inputs, NoColorSpace, (result, shares, added) => {
            result[1] = roughness(shares, added[1]);
            result[2] = metalness(shares);
        });
    } else {
        [fit.metalness, fit.roughness] = [metalness(shares), roughness(shares, 1)];
    }

    // A tint dims the gloss too.
    const tint = material.recolor ? [1, 1, 1] : meanColorOf(material);
    fit.specularIntensity = Math.min(mixer((layer) => layer.specular)(shares) * Math.max(...tint), 1);
    fit.specularColor.fromArray(tint).multiplyScalar(1 / (Math.max(...tint) || 1));
    if (material.clearcoat > 0) {
        const { clearcoat, clearcoatMap, clearcoatRoughness, clearcoatRoughnessMap, clearcoatNormalMap } = material;
        fit.setValues({ clearcoat, clearcoatMap, clearcoatRoughness, clearcoatRoughnessMap, clearcoatNormalMap });
        fit.clearcoatNormalScale.copy(material.clearcoatNormalScale);
    } else {
        const coat = mixer((layer) => layer.coat)(shares);
        const coatAlpha = mixer((layer) => layer.coat * layer.coatAlpha)(shares) / (coat || 1);
        fit.clearcoat = coat * Math.min(mean(tint), 1);
        fit.clearcoatRoughness = Math.min(Math.sqrt(Math.hypot(coatAlpha, material.roughness ** 2)), 1);
    }

    return fit;
}

// Gives a layer the finish's colour, and the darkening under its coat, which glTF's coat lacks. See coat.glsl.
function colored(layer: Layer, material: SetMaterial): Layer {
    const { recolor, clearcoat, clearcoatIor: ior, clearcoatDarkening } = material;
    const color = material.color.toArray().map((value, channel) => value * (recolor ? 1 : layer.color[channel]));
    const mapped = meanOf(clearcoat > 0 ? material.map : null);
    const headOn = ((ior - 1) / (ior + 1)) ** 2;
    const allRound = (ior - 1) / (4.08567 + 1.00071 * ior);
    const scatter = 1 - layer.metalness * (1 - Math.sqrt(layer.alpha));
    const inner = headOn + (1 - (1 - allRound) / ior ** 2 - headOn) * scatter;
    const darkened = color.map((value, channel) => {
        const factor = (1 - inner) / (1 - Math.min(value * mapped[channel], 1) * inner);
        return Math.min(value * (1 + (factor - 1) * clearcoat * clearcoatDarkening), 1);
    });
    return { ...layer, color: darkened };
}

function meanColorOf({ color, map }: SetMaterial): number[] {
    const mapped = meanOf(map);
    return color.toArray().map((value, channel) => value * mapped[channel]);
}

// Mixes a value of each layer by a mask's texel, as layers.glsl does.
function mixerOf([first, ...others]: number[]): (shares: Float32Array) => number {
    return (shares) => {
        let [total, mixed] = [0, 0];
        for (let layer = 0; layer < others.length; layer++) {
            total += shares[layer];
            mixed += shares[layer] * others[layer];
        }

        return Math.max(1 - total, 0) * first + mixed / Math.max(total, 1);
    };
}
