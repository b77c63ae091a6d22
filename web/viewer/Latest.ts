import { say } from './dom.js';

let unfinished = 0;

function count(change: number): void {
    unfinished += change;
    document.body.ariaBusy = String(unfinished > 0);
}

/**
 * Runs one job at a time. Only the newest of those that wait is kept, so a dragged slider never builds a queue.
 */
export class Latest {
    #next?: { job: () => Promise<void>; due: number };
    #isRunning = false;

    /** With a delay, the job waits until no other has come for that many milliseconds. */
    run(job: () => Promise<void>, delay = 0): void {
        this.#next = { job, due: performance.now() + delay };
        if (!this.#isRunning) {
            void this.#drain();
        }
    }

    async #drain(): Promise<void> {
        this.#isRunning = true;
        count(1);
        while (this.#next) {
            const { job, due } = this.#next;
            if (due > performance.now()) {
                await new Promise((resolve) => setTimeout(resolve, 20));
            } else {
                this.#next = undefined;
                await job().catch(say);
            }
        }

        count(-1);
        this.#isRunning = false;
    }
}
