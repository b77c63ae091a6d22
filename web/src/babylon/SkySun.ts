import { Constants } from '@babylonjs/core/Engines/constants.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import { HDRFiltering } from '@babylonjs/core/Materials/Textures/Filtering/hdrFiltering.js';
import { HDRCubeTexture } from '@babylonjs/core/Materials/Textures/hdrCubeTexture.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Panorama } from '../core/sky/Panorama.js';
import { takeSun } from '../core/sky/takeSun.js';
import { isFixedCube, readSky } from './readSky.js';
import { sceneToPanorama } from './skyFrame.js';

type Sun = NonNullable<ReturnType<typeof takeSun>>;

/**
 * The brightest source of `scene.environmentTexture` as a real light, which can cast shadows. The scene gets a copy of
 * the map without that source, so that no material counts it twice. The light follows the copy's rotation and level
 * and the scene's intensities, and is dark while the scene has another map. Disposing of it gives the first map back.
 */
export class SkySun extends DirectionalLight {
    /** Waits for the scene's map to load. It gives no light if the map has no such source, or may change. */
    static async take(scene: Scene): Promise<SkySun | undefined> {
        const whole = scene.environmentTexture;
        while (whole && !whole.isReady() && !whole.loadingError && whole.getInternalTexture()) {
            await new Promise((resolve) => setTimeout(resolve, 16));
        }

        const panorama = whole && isFixedCube(whole) ? await readSky(whole) : undefined;
        const sun = panorama && takeSun(panorama);
        if (!whole || !sun) {
            return undefined;
        }

        const rest = await toTexture(panorama, whole, scene);
        if (scene.environmentTexture !== whole) {
            rest.dispose();
            return undefined;
        }

        return new SkySun(scene, sun, whole, rest);
    }

    private constructor(scene: Scene, { direction, intensity }: Sun, whole: BaseTexture, rest: BaseTexture) {
        super('sun', Vector3.Down(), scene);
        const peak = Math.max(...intensity);
        this.diffuse.fromArray(intensity).scaleInPlace(1 / peak);
        this.specular.copyFrom(this.diffuse);
        this.autoCalcShadowZBounds = true;
        const follow = (): void => {
            const toScene = sceneToPanorama(rest, scene).invert();
            this.direction = Vector3.TransformNormal(Vector3.FromArray(direction), toScene).normalize().negate();

            // In Babylon, white Lambert is 1 under an intensity of pi.
            const gain = rest.level * scene.iblIntensity * scene.environmentIntensity;
            this.intensity = scene.environmentTexture === rest ? Math.PI * peak * gain : 0;
        };
        scene.environmentTexture = rest;
        follow();
        const observer = scene.onBeforeRenderTargetsRenderObservable.add(follow);
        this.onDisposeObservable.addOnce(() => {
            observer.remove();
            scene.environmentTexture = scene.environmentTexture === rest ? whole : scene.environmentTexture;
            rest.dispose();
        });
    }
}

// Babylon makes a cube of a file alone. Its own materials need that prefiltered, which takes few samples with no sun.
async function toTexture(panorama: Panorama, like: BaseTexture, scene: Scene): Promise<BaseTexture> {
    const url = URL.createObjectURL(toRadianceFile(panorama));
    const texture = new HDRCubeTexture(url, scene, like.getSize().width);
    texture.onDisposeObservable.addOnce(() => URL.revokeObjectURL(url));
    const { level, invertZ, coordinatesMode, rotationY = 0 } = like as BaseTexture & { rotationY?: number };
    Object.assign(texture, { level, invertZ, coordinatesMode, rotationY });
    texture.setReflectionTextureMatrix(like.getReflectionTextureMatrix().clone());
    await new Promise((resolve) => texture.onLoadObservable.addOnce(resolve));
    await new HDRFiltering(scene.getEngine(), { quality: Constants.TEXTURE_FILTERING_QUALITY_HIGH }).prefilter(texture);
    return texture;
}

function toRadianceFile({ data, width, height }: Panorama): Blob {
    const bytes = new Uint8ClampedArray(4 * width * height);
    for (let pixel = 0; pixel < width * height; pixel++) {
        const peak = Math.max(data[3 * pixel], data[3 * pixel + 1], data[3 * pixel + 2], 1e-30);
        const exponent = Math.floor(Math.log2(peak)) + 1;
        bytes[4 * pixel + 3] = exponent + 128;
        for (let channel = 0; channel < 3; channel++) {
            bytes[4 * pixel + channel] = data[3 * pixel + channel] * 2 ** (8 - exponent);
        }
    }

    return new Blob([`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`, bytes]);
}
