import type { Progress } from '../problem/types.js';

export interface Point {
  series: string;
  x: number;
  y: number;
}

const MOST_SAMPLES = 600;

/** Keeps a run's progress in bounded memory: the first 100 steps, then an even sample, and the last. */
export class ProgressLog {
  private kept: Progress[] = [];
  private stride = 1;
  private last?: Progress;

  readonly record = (progress: Progress): void => {
    this.last = progress;
    if (this.keeps(progress)) this.kept.push(progress);
    if (this.kept.length <= MOST_SAMPLES) return;
    this.stride *= 2;
    this.kept = this.kept.filter((earlier) => this.keeps(earlier));
  };

  private keeps({ iteration }: Progress): boolean {
    return iteration <= 100 || iteration % this.stride === 0;
  }

  curve(series: string, against: 'iteration' | 'innerIterations'): Point[] {
    const samples = new Set(this.last ? [...this.kept, this.last] : []);
    return [...samples].map((progress) => ({ series, x: progress[against], y: progress.residual }));
  }
}
