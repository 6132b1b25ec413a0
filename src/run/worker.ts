// The entry point of a piscina worker.
export { workShift as default } from './queue';
