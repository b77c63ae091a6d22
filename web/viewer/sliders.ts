import { Color, SRGBColorSpace } from 'three';
import type { Parameter } from './api.js';
import { make } from './dom.js';

const STEPS = 1000;

/** Between a slider's place, from 0 to 1, and a value. A logarithmic range that starts at 0 is linear near there. */
function scale({ min, max, logarithmic }: Parameter): {
    place: (value: number) => number;
    value: (place: number) => number;
} {
    const [to, from] = !logarithmic ? [Number, Number] : min > 0 ? [Math.log, Math.exp] : [Math.log1p, Math.expm1];
    return {
        place: (value) => (to(value) - to(min)) / (to(max) - to(min)),
        value: (place) => Math.min(Math.max(rounded(from(to(min) + place * (to(max) - to(min)))), min), max),
    };
}

function rounded(value: number): number {
    return Number(value.toPrecision(3));
}

function range(
    parameter: Parameter,
    changed: (value: number) => void,
): { input: HTMLInputElement; show: (value: number) => void } {
    const { place, value } = scale(parameter);
    const input = make('input', { type: 'range', min: '0', max: String(STEPS), step: '4', ariaLabel: parameter.name });
    input.ariaDescription = parameter.summary;
    input.oninput = () => changed(value(input.valueAsNumber / STEPS));
    return {
        input,
        show: (shown) => {
            input.value = String(STEPS * place(shown));
            input.ariaValueText = `${shown} ${parameter.unit ?? ''}`.trim();
        },
    };
}

function box(parameter: Parameter, label: string, changed: (value: number) => void): HTMLInputElement {
    const input = make('input', { type: 'number', step: 'any', ariaLabel: `${parameter.name} ${label}` });
    input.onchange = () => changed(Math.min(Math.max(input.valueAsNumber || 0, parameter.min), parameter.max));
    return input;
}

/** What a parameter means, with its name in a material's file and its unit. */
export function caption({ name, summary, unit }: Parameter): HTMLElement {
    const meaning = make('span', {}, ` ${summary}${unit ? ` (${unit})` : ''}`);
    return make('div', { className: 'caption' }, make('b', {}, name), meaning);
}

/** A slider over a span of the range, and a box for all of it. The row's `show` sets both without calling back. */
export function numberRow(
    parameter: Parameter,
    initial: number,
    changed: (value: number) => void,
    { min, max }: Pick<Parameter, 'min' | 'max'> = parameter,
): { row: HTMLElement; show: (value: number) => void } {
    const set = (value: number): void => {
        show(value);
        changed(value);
    };
    const [slider, typed] = [range({ ...parameter, min, max }, set), box(parameter, 'value', set)];
    const show = (value: number): void => {
        slider.show(value);
        typed.value = String(Number(value.toPrecision(4)));
    };
    show(initial);
    return {
        row: make('div', { className: 'slider' }, caption(parameter), slider.input, typed),
        show,
    };
}

/** A slider for the largest channel, a picker for the tint, and a box for each channel. */
export function colorRow(parameter: Parameter, initial: number[], changed: (value: number[]) => void): HTMLElement {
    let [channels, tint] = [initial, [1, 1, 1]];
    const show = (values: number[]): void => {
        const level = Math.max(...(channels = values));
        tint = level > 0 ? values.map((value) => Math.max(value, 0) / level) : tint;
        slider.show(level);
        picker.value = `#${new Color().fromArray(isShare ? values : tint).getHexString(SRGBColorSpace)}`;
        boxes.forEach((input, index) => (input.value = String(Number(values[index].toPrecision(4)))));
    };
    const set = (values: number[]): void => {
        show(values.map((value) => Math.min(Math.max(value, parameter.min), parameter.max)));
        changed(channels);
    };
    const isShare = parameter.max === 1;
    const slider = range(parameter, (level) => set(tint.map((share) => rounded(share * level))));
    const picker = make('input', { type: 'color', ariaLabel: `${parameter.name} colour` });
    picker.oninput = () =>
        set(
            new Color(picker.value)
                .toArray()
                .map((value) => rounded(value * (isShare ? 1 : Math.max(...channels) || 1))),
        );
    const boxes = ['red', 'green', 'blue'].map((name, index) =>
        box(parameter, name, (value) => set(channels.with(index, value))),
    );
    show(initial);
    return make(
        'div',
        { className: 'slider' },
        caption(parameter),
        slider.input,
        picker,
        make('div', { className: 'channels' }, ...boxes),
    );
}
