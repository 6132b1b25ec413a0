// What an author's own words give away about whether a command has to succeed.

/** `frob stop`, `remove_user`, `--abort`: run in case there is something left to do. */
export const TIDIES =
  /^(?:--|\w+_)?(?:rm[ifm]?|remove|del|delete|destroy|drop|kill|stop|down|u(?:n)?mount|unset|clean(?:_?up)?|teardown|prune|purge|uninstall|shutdown|abort)(?:_\w+|-all|-section)?$|^-D$/;

/** `frob reset`: a step that must work in a chain, but behind a `!` most likely one that need not. */
export const UNDOES =
  /^(?:reset|cancel|disable|log(?:out|off)|close|disconnect|detach|flush|clear)$/;

/** `has_tls`, `frob is-up`, `--quiet`: run for its answer. */
export const ASKS =
  /^_*(?:is|has|have|can|supports|needs)(?:$|[-_A-Z])|(?:^|[-_])(?:enabled|available|supported|exists|installed|running)$|^(?:status|ping|probe|-q|--quiet|--verify)$/;

/** `frob search`, `--get`: these often end with 1 where they find nothing, or a difference. */
export const SEARCHES =
  /^(?:\w+_)?(?:grep|search|find|which)(?:_\w+)?$|^--(?:get\S*|exit-code|no-index)$/;

/** `frob --no-such-option`, `frob load broken.conf`: given what it should refuse. */
export const IS_BAD_INPUT =
  /(?<![a-z])(?:bad|bogus|broken|invalid|missing|absent|optional|no[-_]?such|non-?exist[ae]nt|not[-_]exist)(?![a-z])/i;

/** A comment that makes a status no verdict. */
export const EXCUSES_STATUS =
  /#.*\b(?:(?:may|might|can|could|allowed to|ok to) (?:not |well )?(?:fail|exist|succeed)|ignor\w+ (?:\w+ )?(?:error|fail|status|exit|result)|best.effort|do(?:n't| not) care|either way|if any)/i;

/** A comment that announces a failure. */
export const ANNOUNCES_FAILURE = /#.*\b(?:fails|(?:will|should|must|to) fail|non-?zero)\b/i;
