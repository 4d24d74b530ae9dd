import { LIMITS } from '../problem/limits.js';
import { encode, parseLine, type Request } from './protocol.js';
import { LineSplitter } from './subjects/lines.js';
import { respond, type Solver } from './subjects/solver.js';

/** Speaks the protocol for a solver until the input ends. */
export async function serve(
  solver: Solver,
  input: AsyncIterable<Buffer>,
  write: (text: string) => void,
): Promise<void> {
  async function answer(line: string | undefined): Promise<void> {
    if (line?.trim() === '') return;
    const request = line === undefined ? undefined : parseLine(line);
    const error = `a request must be one JSON object on one line of at most ${LIMITS.protocolLineBytes} bytes`;
    const reply = request ? await respond(solver, request as Request) : { error };
    write(`${encode({ id: request?.id ?? null, ...reply })}\n`);
  }

  const lines = new LineSplitter();
  for await (const chunk of input) {
    for (const line of lines.push(chunk)) await answer(line);
  }
  await answer(lines.partial);
}
