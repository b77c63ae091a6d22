import { REVISION } from 'three/webgpu';
import { PHYSICAL, PLAIN, type Column, type Job } from './measure.js';
import type { Named } from './skies.js';
import { hasTimestamps, type Device } from './Stage.js';

export interface Adapter {
    device: Device;
    name: string;
    driver: string;
    isSoftware: boolean;
}

/** The section of `docs/figures.md`. */
export function report({ sets, side, rounds, isFinished }: Job, adapter: Adapter, columns: Named<Column>[]): string {
    const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
    const table = (corner: string, cell: (times: number[], column: Column) => string): string =>
        [
            row([corner, ...columns.map(({ name }) => name)]),
            `|---|${'--:|'.repeat(columns.length)}`,
            ...[...columns[0].value.keys()].map((name) =>
                row([name, ...columns.map(({ value }) => cell(value.get(name)!, value))]),
            ),
        ].join('\n');
    const ratios = (times: number[], column: Column): string => {
        const ratio = (time: number): string => (time / column.get(PHYSICAL)![0]).toFixed(2);
        return ratio(mean(times)) + (times.length > 1 ? ` (${ratio(Math.max(...times))})` : '');
    };

    const kind = adapter.isSoftware ? 'It is software, and no GPU.' : '';
    const timer = hasTimestamps(adapter.device) ? "by the adapter's timestamps" : 'on the clock';
    const names = sets.map(({ name }) => name).join(', ');
    if (isFinished) {
        const parts = [
            '## Finishes on a GPU',
            wrap(`The time of a frame with a finish, over that without one, on \`${adapter.name}\`. ${kind} The method
                is that of [Frames on a GPU](#frames-on-a-gpu), with \`--finishes\`. The sets are ${names}.`),
            table('finish', (times, column) => (mean(times) / mean(column.get(PLAIN)!)).toFixed(2)),
        ];
        return `\n${parts.join('\n\n')}\n`;
    }

    const parts = [
        '## Frames on a GPU',
        wrap(`The adapter is \`${adapter.name}\` (${adapter.driver}). ${kind} \`node benchmarks/gpu/run.js\` draws a
            ball that fills ${side} x ${side} pixels, with three.js 0.${REVISION} on Dawn, under one sky or one lamp.
            The rectangle is 3 by 2, at a distance of 4. ${PHYSICAL} has a clear coat and iridescence. A time is the
            median of ${rounds} frames, ${timer}, and a row of sets has their mean. The sets are ${names}.`),
        table('ms a frame', (times) => mean(times).toFixed(3)),
        wrap("The same, as multiples of the physical material's time. The slowest set is in brackets."),
        table('material', ratios),
    ];
    return `\n${parts.join('\n\n')}\n`;
}

const row = (cells: string[]): string => `| ${cells.join(' | ')} |`;

// To the manual's 120 columns.
const wrap = (text: string): string => text.replace(/\s+/g, ' ').replace(/(?=.{121})(.{1,120}) /g, '$1\n');
