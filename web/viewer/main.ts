import { askJson, type Catalog } from './api.js';
import { Comparison } from './Comparison.js';
import { byId, make, onPress, onSlide, say } from './dom.js';
import { Exhibit } from './Exhibit.js';
import { Latest } from './Latest.js';
import { LightRig } from './LightRig.js';
import { race } from './race.js';
import { setUpPickers } from './pickers.js';
import { Skydome } from './Skydome.js';
import { Stage } from './Stage.js';
import { TabState } from './TabState.js';

function requireWebGl2(): void {
    const gl = make('canvas').getContext('webgl2');
    const canDrawFloats = gl?.getExtension('EXT_color_buffer_float') ?? gl?.getExtension('EXT_color_buffer_half_float');
    gl?.getExtension('WEBGL_lose_context')?.loseContext();
    if (!canDrawFloats) {
        byId('panel').inert = true;
        throw new Error(
            'This browser has no WebGL2 that can draw the viewer. ' +
                "Switch on its hardware acceleration, or use another; 'lustra render' needs neither.",
        );
    }
}

function setUpScene(stage: Stage): void {
    const [picker, latest] = [byId<HTMLSelectElement>('environment'), new Latest()];
    const pick = (): void => latest.run(async () => stage.setSky(await Skydome.fetch(picker.value)));
    picker.onchange = pick;
    pick();
    onSlide('strength', '', (value) => stage.scaleSky(value));
    onSlide('rotation', '°', (value) => stage.turnSky(value));
    onSlide('exposure', ' EV', (value) => stage.setExposure(value));
    const backdrop = byId<HTMLInputElement>('backdrop');
    backdrop.onchange = () => stage.showSky(backdrop.checked);
    new LightRig(stage).add(0.4);
}

async function start(): Promise<void> {
    document.querySelector<HTMLElement>('#message button')!.onclick = () => say();
    requireWebGl2();
    const catalog = await askJson<Catalog>('catalog');
    const stage = new Stage(byId('canvas'), catalog);
    const state = new TabState(catalog.run);
    setUpPickers(catalog, state);
    setUpScene(stage);
    const comparison = new Comparison(stage, catalog, state);
    new Exhibit(stage, comparison, catalog, state);
    onPress('run-race', () => stage.pausedFor(race(byId('race'), comparison.source, stage.mesh.geometry)));
}

addEventListener('error', ({ error }) => {
    if (error) {
        say(error);
    }
});
start().catch(say);
