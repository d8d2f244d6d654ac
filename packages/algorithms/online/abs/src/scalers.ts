import type { Vector } from "./vectors.js";

/** Maps a column to `(value - shift) / scale`. */
export interface Scaler {
  readonly shift: Vector;
  readonly scale: Vector;
}

export const unscaled = (size: number): Scaler => ({ shift: new Array(size).fill(0), scale: new Array(size).fill(1) });

/** A column that has not yet varied is measured against its size. */
const usable = (spread: number, middle: number): number =>
  spread > 1e-12 * Math.abs(middle) ? spread : Math.max(Math.abs(middle), 1);

/** The mean and deviation of each column of all rows so far, by Welford's update. */
export class RunningMoments {
  private count = 0;
  private readonly means: Float64Array;
  private readonly squares: Float64Array;

  constructor(size: number) {
    this.means = new Float64Array(size);
    this.squares = new Float64Array(size);
  }

  add(rows: readonly Vector[]): void {
    for (const row of rows) {
      this.count++;
      for (let i = 0; i < row.length; i++) {
        const gap = row[i] - this.means[i];
        this.means[i] += gap / this.count;
        this.squares[i] += gap * (row[i] - this.means[i]);
      }
    }
  }

  scaler(): Scaler {
    const shift = Array.from(this.means);
    const scale = shift.map((mean, i) => {
      const deviation = Math.sqrt(this.squares[i] / this.count);
      return usable(deviation, mean);
    });
    return { shift, scale };
  }
}

/**
 * Measures each column from its mean at the start of an episode, against the furthest that it has been from there. A
 * deviation would shrink as a policy steadies the system, and so raise that policy's gains until it fails.
 */
export class RunningRanges {
  private readonly starts: RunningMoments;
  private readonly lows: number[];
  private readonly highs: number[];

  constructor(size: number) {
    this.starts = new RunningMoments(size);
    this.lows = new Array(size).fill(Infinity);
    this.highs = new Array(size).fill(-Infinity);
  }

  /** Takes one episode's rows. */
  add(rows: readonly Vector[]): void {
    this.starts.add([rows[0]]);
    for (const row of rows) {
      for (let i = 0; i < row.length; i++) {
        this.lows[i] = Math.min(this.lows[i], row[i]);
        this.highs[i] = Math.max(this.highs[i], row[i]);
      }
    }
  }

  scaler(): Scaler {
    const { shift } = this.starts.scaler();
    return { shift, scale: shift.map((own, i) => usable(Math.max(this.highs[i] - own, own - this.lows[i]), own)) };
  }
}
