import { DirectionalLight, MathUtils, Vector2 } from 'three';
import { byId, make, onArrows, onDrag } from './dom.js';
import type { Stage } from './Stage.js';

// Each shadow takes a texture unit, and a phone has sixteen.
const MAX_LIGHTS = 6;

interface Lamp {
    light: DirectionalLight;
    handle: HTMLButtonElement;

    /** On the dial: its length is PHI over 180 degrees, and its angle GAMMA. */
    place: Vector2;
}

/**
 * Directional lights in camera space, where Lustra measures PHI and GAMMA, and the dial that moves them.
 */
export class LightRig {
    #lamps: Lamp[] = [];
    #added = 0;
    #active?: Lamp;

    constructor(readonly stage: Stage) {
        byId('add-light').onclick = () => this.add(0.6).handle.focus();
        stage.canvas.addEventListener('pointermove', ({ shiftKey, buttons, movementX, movementY }) => {
            if (shiftKey && buttons && this.#active) {
                this.#move(
                    this.#active,
                    new Vector2(movementX, -movementY)
                        .divideScalar(2 * stage.canvas.clientHeight)
                        .add(this.#active.place),
                );
            }
        });
    }

    add(intensity: number): Lamp {
        const name = String(++this.#added);
        const lamp: Lamp = {
            light: shadowedLight(),
            handle: make('button', { type: 'button' }, name),
            place: new Vector2(),
        };
        const color = make('input', { type: 'color', value: '#ffffff', ariaLabel: `Colour of light ${name}` });
        const power = make('input', {
            type: 'range',
            min: '0',
            max: '4',
            step: '0.05',
            value: String(intensity),
            ariaLabel: `Intensity of light ${name}`,
        });
        const remove = make('button', { type: 'button', ariaLabel: `Remove light ${name}` }, '×');
        const row = make('div', { className: 'light' }, name, color, power, remove);
        const tune = (): void => {
            lamp.light.color.set((lamp.handle.style.background = color.value));
            lamp.light.intensity = Math.PI * power.valueAsNumber;
            this.stage.restart();
        };
        row.oninput = tune;
        remove.onclick = () => {
            row.remove();
            this.#remove(lamp);
        };
        onDrag(lamp.handle, byId('dial'), (x, y) => this.#move(lamp, new Vector2(2 * x - 1, 1 - 2 * y)));
        onArrows(lamp.handle, (x, y) => this.#move(lamp, new Vector2(x, y).divideScalar(36).add(lamp.place)));
        byId('dial').append(lamp.handle);
        byId('lights').append(row);
        this.stage.lights.add(lamp.light);
        this.#keep([...this.#lamps, lamp]);
        this.#move(lamp, new Vector2(0.28, 0).rotateAround(new Vector2(), 2.4 * this.#added));
        tune();
        return lamp;
    }

    #remove(lamp: Lamp): void {
        lamp.light.removeFromParent().dispose();
        lamp.handle.remove();
        this.#keep(this.#lamps.filter((other) => other !== lamp));
        byId('add-light').focus();
        this.stage.restart(true);
    }

    #keep(lamps: Lamp[]): void {
        [this.#lamps, this.#active] = [lamps, lamps.at(-1)];
        byId<HTMLButtonElement>('add-light').disabled = lamps.length >= MAX_LIGHTS;
    }

    #move(lamp: Lamp, place: Vector2): void {
        [lamp.place, this.#active] = [place.clampLength(0, 1), lamp];
        const [phi, gamma] = [Math.PI * place.length(), place.angle()];
        const [phiText, gammaText] = [phi, gamma].map((angle) => MathUtils.radToDeg(angle).toFixed(0));
        Object.assign(lamp.handle.style, { left: `${50 + 50 * place.x}%`, top: `${50 - 50 * place.y}%` });
        lamp.handle.ariaLabel =
            lamp.handle.title = `Light ${lamp.handle.textContent}: PHI ${phiText}, GAMMA ${gammaText}`;
        lamp.light.position
            .set(Math.sin(phi) * Math.cos(gamma), Math.sin(phi) * Math.sin(gamma), Math.cos(phi))
            .multiplyScalar(2);
        this.stage.restart(true);
    }
}

function shadowedLight(): DirectionalLight {
    const light = new DirectionalLight();
    light.castShadow = true;
    light.shadow.mapSize.setScalar(1024);
    Object.assign(light.shadow, { normalBias: 0.012, bias: -0.001, radius: 2 });
    Object.assign(light.shadow.camera, { left: -1, right: 1, top: 1, bottom: -1, near: 1, far: 3 });
    return light;
}
