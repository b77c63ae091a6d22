import coat from '../../../shaders/coat.glsl';
import finishEnvironment from '../../../shaders/finish-environment.glsl';
import finishLookUp from '../../../shaders/finish-look-up.glsl';
import finishLamp from '../../../shaders/finish.glsl';
import lookUp from '../../../shaders/look-up.glsl';
import recolor from '../../../shaders/recolor.glsl';
import roughen from '../../../shaders/roughen.glsl';
import sparkle from '../../../shaders/sparkle.glsl';
import finishBody from '../../../shaders/web/finish-body.glsl';
import finishTop from '../../../shaders/web/finish-top.glsl';
import polygon from '../../../shaders/web/polygon.glsl';
import rectangle from '../../../shaders/web/rectangle.glsl';
import type { EnvironmentTable } from './EnvironmentTable.js';
import { bodyFields, liftedShare } from './finish/bodyFields.js';
import { isFinished, type Finish } from './finish/Finish.js';
import type { ShaderBrdf } from './ShaderBrdf.js';
import type { ShaderSource } from './ShaderSource.js';

const RECTANGLE: ShaderSource = { files: [polygon, rectangle], fields: {} };

/**
 * Defines `lustraEval`, `lustraEvalBlurred`, `lustraAlbedo`, `lustraEnvironment` and `lustraRectangle` for one BRDF.
 * With a finish, the set's own go under other names, and the finish defines them on those.
 */
export function programSources(brdf: ShaderBrdf, table: EnvironmentTable, finish: Finish): ShaderSource[] {
    if (!isFinished(finish) || !brdf.body) {
        return [brdf.source, { files: [lookUp], fields: {} }, table.source, RECTANGLE];
    }

    const { body } = brdf;
    const [RECOLORS, ROUGHENS] = [Number(finish.recolors), Number(finish.roughens)];
    const [IS_COATED, SPARKLES] = [Number(finish.isCoated), Number(finish.sparkles)];
    const parts = { RECOLORS, ROUGHENS, IS_COATED, SPARKLES };
    const HAS_LIFT = Number(liftedShare(body) > 0);
    return [
        { ...brdf.source, stage: 'Set' },
        { files: [recolor, roughen, coat, sparkle], fields: bodyFields(body), needsLiterals: true },
        { files: [finishLamp, finishLookUp], fields: parts },
        { ...table.source, stage: 'Set' },
        { files: [finishEnvironment, finishBody], fields: { ...parts, HAS_LIFT } },
        { ...RECTANGLE, stage: 'Body' },
        { files: [finishTop], fields: { IS_COATED } },
    ];
}
