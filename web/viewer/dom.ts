/** The element of the page with this id. */
export function byId<T extends Element = HTMLElement>(id: string): T {
    return document.querySelector<T>(`#${id}`)!;
}

/** Makes an element. Strings among the children are always text, never markup. */
export function make<K extends keyof HTMLElementTagNameMap>(
    tag: K,
    properties: Partial<HTMLElementTagNameMap[K]> = {},
    ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
}

/** Shows an error over the picture. Without an argument, it clears the error. */
export function say(problem?: unknown): void {
    sayLines(problem === undefined ? [] : [lineOf(problem)]);
}

export function sayLines(lines: HTMLElement[]): void {
    const box = byId('message');
    box.hidden = lines.length === 0;
    box.firstElementChild!.replaceChildren(...lines);
}

export function lineOf(problem: unknown): HTMLElement {
    return make('p', {}, problem instanceof Error ? problem.message : typeof problem === 'string' ? problem : '');
}

/** Calls back now and on every move of a slider, and keeps the output beside it up to date. */
export function onSlide(id: string, unit: string, apply: (value: number) => void): void {
    const input = byId<HTMLInputElement>(id);
    const update = (): void => {
        input.nextElementSibling!.textContent = input.value + unit;
        apply(input.valueAsNumber);
    };
    input.addEventListener('input', update);
    update();
}

/**
 * Follows a drag by mouse, pen or finger that starts on the handle. The place is a share of the frame's width and
 * height.
 */
export function onDrag(handle: HTMLElement | SVGElement, frame: Element, move: (x: number, y: number) => void): void {
    const follow = (event: PointerEvent): void => {
        if (handle.hasPointerCapture(event.pointerId)) {
            const box = frame.getBoundingClientRect();
            move((event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height);
        }
    };
    handle.onpointerdown = (event) => handle.setPointerCapture(event.pointerId);
    handle.onpointermove = follow;
}

/** Arrow keys, as steps to the right and up. */
export function onArrows(element: HTMLElement, step: (x: number, y: number) => void): void {
    const steps: Record<string, [number, number] | undefined> = {
        ArrowLeft: [-1, 0],
        ArrowRight: [1, 0],
        ArrowUp: [0, 1],
        ArrowDown: [0, -1],
    };
    element.addEventListener('keydown', (event) => {
        const direction = steps[event.key];
        if (direction) {
            event.preventDefault();
            step(...direction);
        }
    });
}

/** Runs a job on a click, with the button disabled meanwhile. */
export function onPress(id: string, job: () => Promise<void>): void {
    const button = byId<HTMLButtonElement>(id);
    button.onclick = () => {
        button.disabled = true;
        job()
            .catch(say)
            .finally(() => {
                button.disabled = false;
                if (document.activeElement === document.body) {
                    button.focus({ preventScroll: true });
                }
            });
    };
}

export function formatBytes(bytes: number): string {
    return bytes < 1024
        ? `${bytes} B`
        : bytes < 2 ** 20
          ? `${+(bytes / 1024).toFixed(1)} KiB`
          : `${+(bytes / 2 ** 20).toFixed(1)} MiB`;
}
