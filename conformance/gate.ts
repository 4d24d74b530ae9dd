import { loadFixtures } from '../fixtures/load.js';
import { InputError } from '../problem/errors.js';
import { judgeReply } from './checks/answers.js';
import { parseHello, PROTOCOL_VERSION } from './protocol.js';
import { type CaseResult, type GateResult, summarise } from './result.js';
import { type Subject, SubjectFailure } from './subjects/subject.js';

export async function runGate(subject: Subject, { accuracy = 1e-6, timeout = 60 } = {}): Promise<GateResult> {
  const started = performance.now();
  try {
    const hello = parseHello(await subject.send({ op: 'hello', protocol: PROTOCOL_VERSION }, timeout));
    const cases: CaseResult[] = [];
    for (const fixture of loadFixtures().filter(({ kind }) => hello.problems.includes(kind))) {
      const id = `answer/${fixture.id}`;
      const options = { ...fixture.options, ...(hello.forms.includes('operator') ? {} : { relaxation: 1 }) };
      try {
        const reply = await subject.send({ op: 'solve', problem: fixture.problem, options }, timeout);
        cases.push({ id, ...judgeReply(fixture, reply, accuracy) });
      } catch (error) {
        if (!(error instanceof SubjectFailure || error instanceof InputError)) throw error;
        cases.push({ id, verdict: 'failed', message: error.message, log: subject.takeLog() });
      }
    }
    return {
      format: 1,
      subject: hello,
      summary: summarise(cases),
      cases,
      seconds: (performance.now() - started) / 1000,
    };
  } catch (error) {
    throw error instanceof SubjectFailure
      ? new InputError('io', `${error.message}\n${subject.takeLog()}`)
      : error;
  } finally {
    await subject.close();
  }
}
