import { forEachPoint, type Bounds } from './bounds.js';
import type { Point, Surface, View } from './stage.js';

/** Where the camera stands: its azimuth and elevation in radians, and how much it enlarges the product. */
export interface Pose {
    turn: number;
    rise: number;
    zoom: number;
}

// In radii of the product. A zoom narrows the lens, so that the camera never enters the product.
const CAMERA_DISTANCE = 4.5;

/** A three-quarter view, unless the model is already turned so that this would show it from its narrow end. */
export function firstPose(surfaces: Surface[]): Pose {
    const widthFrom = (turn: number): number => {
        const [sine, cosine] = [Math.sin(turn), Math.cos(turn)];
        let [left, right] = [Infinity, -Infinity];
        forEachPoint(surfaces, (x, _y, z) => {
            left = Math.min(left, x * cosine - z * sine);
            right = Math.max(right, x * cosine - z * sine);
        });
        return right - left;
    };

    // Even a flat thing that faces the front keeps 0.83 of its width.
    return { turn: widthFrom(0.6) < 0.8 * widthFrom(0) ? 0 : 0.6, rise: 0.3, zoom: 1 };
}

/** At a zoom of 1 the product fits the picture from every side. */
export function viewOf({ center, radius }: Bounds, { turn, rise, zoom }: Pose, width: number, height: number): View {
    const distance = CAMERA_DISTANCE * radius;
    const toward = [Math.sin(turn) * Math.cos(rise), Math.sin(rise), Math.cos(turn) * Math.cos(rise)];
    const slope = (1.14 * Math.tan(Math.asin(1 / CAMERA_DISTANCE)) * Math.max(1, height / width)) / zoom;
    return {
        width,
        height,
        eye: center.map((part, axis) => part + distance * toward[axis]) as Point,
        target: center,
        turn,
        fieldOfView: 2 * Math.atan(slope),
        near: distance - 3 * radius,
        far: distance + 3 * radius,
    };
}

/** A small square picture, which the product fills. */
export function closeUp(surfaces: Surface[], bounds: Bounds, pose: Pose, side: number): View {
    const view = viewOf(bounds, pose, side, side);
    const [eyeX, eyeY, eyeZ] = view.eye;
    const [sinTurn, cosTurn] = [Math.sin(pose.turn), Math.cos(pose.turn)];
    const [sinRise, cosRise] = [Math.sin(pose.rise), Math.cos(pose.rise)];
    let slope = 0;
    forEachPoint(surfaces, (x, y, z) => {
        const across = (x - eyeX) * cosTurn - (z - eyeZ) * sinTurn;
        const behind = (x - eyeX) * sinTurn + (z - eyeZ) * cosTurn;
        const up = (y - eyeY) * cosRise - behind * sinRise;
        const depth = (eyeY - y) * sinRise - behind * cosRise;
        slope = Math.max(slope, Math.abs(across) / depth, Math.abs(up) / depth);
    });
    return { ...view, fieldOfView: 2 * Math.atan(1.1 * slope) };
}

/** Makes a pose follow dragging, pinching, the wheel, and the arrow, plus and minus keys. */
export function orbit(element: HTMLElement, pose: Pose, onChange: () => void): void {
    const move = (right: number, down: number, growth = 1): void => {
        pose.turn -= right;
        pose.rise = Math.min(Math.max(pose.rise + down, -1.5), 1.5);
        pose.zoom = Math.min(Math.max(pose.zoom * growth, 0.6), 8);
        onChange();
    };

    const pointers = new Map<number, PointerEvent>();
    const apart = (a: PointerEvent, b: PointerEvent): number => Math.hypot(a.x - b.x, a.y - b.y) || 1;
    element.addEventListener('pointerdown', (event) => {
        pointers.set(event.pointerId, event);
        element.setPointerCapture(event.pointerId);
    });
    element.addEventListener('lostpointercapture', (event) => pointers.delete(event.pointerId));
    element.addEventListener('pointermove', (event) => {
        const last = pointers.get(event.pointerId);
        if (!last) {
            return;
        }

        pointers.set(event.pointerId, event);
        const other = [...pointers.values()].find((pointer) => pointer !== event);
        const radiansPerPixel = 4 / Math.min(element.clientWidth, element.clientHeight);
        if (other) {
            move(0, 0, apart(event, other) / apart(last, other));
        } else {
            move((event.x - last.x) * radiansPerPixel, (event.y - last.y) * radiansPerPixel);
        }
    });
    element.addEventListener('wheel', (event) => {
        event.preventDefault();
        move(0, 0, Math.exp(-event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 0.0015 : 0.05)));
    });

    const keys: Partial<Record<string, Parameters<typeof move>>> = {
        ArrowLeft: [-0.15, 0],
        ArrowRight: [0.15, 0],
        ArrowUp: [0, -0.15],
        ArrowDown: [0, 0.15],
        '+': [0, 0, 1.2],
        '-': [0, 0, 1 / 1.2],
    };
    element.addEventListener('keydown', (event) => {
        const step = keys[event.key];
        if (step && !event.ctrlKey && !event.metaKey && !event.altKey) {
            event.preventDefault();
            move(...step);
        }
    });
}
