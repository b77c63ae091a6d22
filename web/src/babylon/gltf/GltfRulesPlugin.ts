import type { MaterialDefines } from '@babylonjs/core/Materials/materialDefines.js';
import { MaterialPluginBase } from '@babylonjs/core/Materials/materialPluginBase.js';
import type { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { RegisterClass } from '@babylonjs/core/Misc/typeStore.js';

const NAME = 'SphereSetGltfRulesPlugin';
const PRIORITY = 201;

/**
 * What the glTF extension asks that a `PBRMaterial` has no setting for: vertex colours are ignored, alpha comes from
 * the opacity texture and never from the albedo's, and v runs down the image. They are rules of the material and not
 * of the mesh, whose next variant may be a standard material.
 */
export class GltfRulesPlugin extends MaterialPluginBase {
    static {
        RegisterClass(`BABYLON.${NAME}`, this);
    }

    constructor(material: PBRMaterial) {
        super(material, NAME, PRIORITY, { LUSTRA_V_RUNS_DOWN: true }, true, true);

        // Shadows and depth maps cut their holes by this.
        material.getAlphaTestTexture = () => material.opacityTexture;
    }

    override getClassName(): string {
        return NAME;
    }

    override isCompatible(): boolean {
        return true;
    }

    override prepareDefines(defines: MaterialDefines): void {
        Object.assign(defines, { LUSTRA_V_RUNS_DOWN: true, VERTEXCOLOR: false, VERTEXALPHA: false });
    }

    // It reads alike in GLSL and WGSL.
    override getCustomCode(stage: string): Record<string, string> | null {
        return stage === 'fragment' ? { CUSTOM_FRAGMENT_UPDATE_ALBEDO: 'alpha = vAlbedoColor.a;' } : null;
    }
}
