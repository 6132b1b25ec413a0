// The entry point of a piscina worker.
export { drainQueue as default } from './queue';
