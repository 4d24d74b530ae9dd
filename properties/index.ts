export { type Backend, fastBackend, referenceBackend } from './backend.js';
export type { Law } from './law.js';
export { laws } from './laws/index.js';
export { appliesTo, type LawReport, runLaw, type RunOptions } from './run.js';
export type { Fault } from './faults/fault.js';
export { faults } from './faults/index.js';
