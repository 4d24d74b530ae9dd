import { expect, test } from 'vitest';
import { appliesTo, fastBackend, laws, referenceBackend, runLaw } from '../../properties/index.js';
import { optionsFromEnvironment, replayCommand } from '../../properties/environment.js';

const options = optionsFromEnvironment(process.env);

for (const law of laws) {
  for (const backend of [referenceBackend, fastBackend].filter((candidate) => appliesTo(law, candidate))) {
    test(`${law.id} on ${backend.name}`, async () => {
      const report = await runLaw(law, backend, options);
      const { message, counterexample } = report.failure ?? {};
      const account = [
        message,
        `shrunk case: ${JSON.stringify(counterexample)}`,
        `replay: ${replayCommand(report, options)}`,
      ];
      expect(report.passed, account.join('\n')).toBe(true);
    });
  }
}
