/** What a command needs of its process. Tests supply their own. */
export interface Io {
  input: AsyncIterable<Buffer>;
  out(text: string): void;
  err(text: string): void;
  /** Whether standard error is a terminal, where progress can be redrawn in place. */
  interactive: boolean;
  exitCode: number;
}

export function printJson(io: Io, value: unknown): void {
  io.out(`${JSON.stringify(value)}\n`);
}
