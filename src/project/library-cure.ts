import { CONFIG_NAME } from './config';

/** What makes a library known. */
export function cureFor(isComputed: boolean): string {
  return isComputed
    ? "name its file above that line, with '# shellcheck source=PATH'"
    : `add its directory to "libraryPath" in ${CONFIG_NAME}`;
}
