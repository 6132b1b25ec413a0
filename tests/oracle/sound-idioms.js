// Code that is found in tests which are right as they stand. A row is `STATEMENT`, or
// `SET-UP :: STATEMENT :: LATER STEP`; `@` makes a name its own. The files and `frob` are in sound.sh.
// Only idioms that show what they are belong here: `frob lookup x && frob show x` reads as two steps.

const rows = (text) =>
  text
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '');

/** Each ends with a status other than 0 when all is well. */
const FAILS = rows(String.raw`
  read line@ </dev/null
  read line@ <unended
  :: getopts a option@ -- ::
  type no-program
  command -v no-program
  hash no-program
  which no-program
  unalias ll@
  cd optional
  cd nowhere 2>/dev/null
  kill -0 $dead
  kill $dead
  { (exit 3) & } :: wait $! ::
  expr 1 - 1
  :: zero@=$(expr 1 - 1) :: test $zero@ = 0
  :: match@=$(expr abc : "x\(.*\)") :: test -z "$match@"
  rm old
  rm old 2>/dev/null
  rm -r old
  rm *.tmp
  rmdir old
  unlink old
  mkdir dir 2>/dev/null
  mkdir made@ 2>/dev/null || : :: mkdir made@ ::
  ls old
  ls *.tmp
  :: ls *.tmp >found@ :: test ! -s found@
  :: found@=$(ls -d *.tmp) :: test -z "$found@"
  find old -name core
  stat old
  readlink log
  :: target@=$(readlink log) :: test -z "$target@"
  cat old
  tail -n 5 old
  cat *.tmp >all@
  cp optional.conf copy@
  cp *.tmp dir
  mv old older 2>/dev/null
  chmod +x *.tmp
  ln -s log a 2>/dev/null
  :: grep ERROR log >actual@ :: test ! -s actual@
  :: grep ERROR log >>actual@ :: cmp /dev/null actual@
  :: grep -v ok log >actual@ :: test $(wc -l <actual@) = 0
  :: grep -c ERROR log >count@ :: grep -qx 0 count@
  :: grep -l ERROR log a >actual@ :: test_must_be_empty actual@
  :: egrep "ERROR|WARN" <log >actual@ :: test ! -s actual@
  :: cat log | grep ERROR >actual@ :: test ! -s actual@
  :: env LC_ALL=C grep ERROR log >actual@ :: test ! -s actual@
  :: /bin/grep ERROR log >actual@ :: test ! -s actual@
  :: $GREP ERROR log >actual@ :: test ! -s actual@
  :: { grep ERROR log; } >actual@ :: test ! -s actual@
  :: (cd . && grep ERROR log) >actual@ :: test ! -s actual@
  :: echo log | xargs grep ERROR >actual@ :: test ! -s actual@
  :: sh -c "grep ERROR log" >actual@ :: test ! -s actual@
  :: eval "grep ERROR log" >actual@ :: test ! -s actual@
  :: errors@=$(grep ERROR log) :: test -z "$errors@"
  :: lines@="$(frob list | grep two)" :: test "$lines@" = ""
  :: count@=$(grep -c ERROR log) :: test $count@ -eq 0
  :: grep ERROR log :: ! grep -q ERROR log
  scan@ () { grep ERROR "$1"; } :: scan@ log >actual@ :: test ! -s actual@
  :: diff a other >delta@ :: grep -q "^>" delta@
  :: delta@=$(diff a other) :: test -n "$delta@"
  :: cmp a other >delta@ :: grep -q differ delta@
  :: diff -u a other :: ! cmp -s a other
  :: awk "/ERROR/ { n++ } END { exit !n }" log >actual@ :: test ! -s actual@
  timeout 0.001 sleep 1
  :: frob lookup two >actual@ :: test $(wc -c <actual@) -eq 0
  :: frob lookup two >actual@ :: test "$(cat actual@)" != two
  :: frob lookup two >actual@ :: test -s actual@ && false || :
  :: value@=$(frob lookup two) :: test "x$value@" = x
  :: value@=$(frob lookup two) :: case $value@ in ?*) false ;; esac
  :: value@=$(frob lookup two) :: test -n "$value@" || value@=default
  :: value@=$(cat old) :: test "x$value@" = x
  :: sort old >actual@ :: test ! -s actual@
  :: grep ERROR log | grep -v known >actual@ :: test ! -s actual@
  :: grep ERROR log >&2 :: test $(grep -c ERROR log) = 0
  grep -n ERROR log
  :: diff a other :: test -s other
  :: cmp a other :: ! cmp -s a other
  scan@ () { grep ERROR log >actual@; } :: scan@ :: test ! -s actual@
  look@ () { frob lookup two >actual@; } :: look@ :: test ! -s actual@
  look@ () { frob "$@"; } :: look@ lookup two >actual@ :: test ! -s actual@
  clear@ () { test -d old || return; rm -r old; } :: clear@ ::
  count@ () { test -d old || return 1; echo 1; } :: count@ ::
  gunzip *.gz
  trap - NOSIGNAL 2>/dev/null
  jobs %1
  frob lookup two && echo found
  frob lookup two && option@=-x
  :: frob search two >actual@ :: test ! -s actual@
  :: frob lookup two >actual@ :: test_must_be_empty actual@
  : >expect@ :: frob lookup two >actual@ :: cmp expect@ actual@
  :: value@=$(frob lookup two) :: test -z "$value@"
  :: value@=$(frob config --get two) :: test "x$value@" = x
  :: frob lookup two 2>err@ :: grep -q unknown err@
  :: frob lookup two >out@ 2>&1 :: grep -q unknown out@
  :: text@=$(frob lookup two 2>&1) :: test "$text@" = unknown
  :: frob create locked :: test ! -e locked
  :: frob merge side :: frob merge --abort
  frob lookup two 2>/dev/null
  frob lookup two >/dev/null 2>&1
  frob --no-such-option
  frob stop
  frob user remove nobody
  frob config --unset two
  "$FROB" kill
  tidy@ () { rm old; } :: tidy@ ::
  step@ () { test -f old && echo old; } :: step@ ::
  try@ () { "$@"; } :: try@ rmdir old ::
  if true; then rm old; fi
  case a in a) ls old ;; esac
  for name@ in old older; do test -f $name@ && echo $name@; done
  for name@ in one two; do frob knows $name@ && echo $name@; done >known@
  for n@ in 1 2 3; do test $n@ -lt 2 || break; done; ls old
  { frob lookup two; true; } && ls old
  n@=0 :: until test -e ready@; do n@=$((n@ + 1)); test $n@ = 2 && : >ready@; test -e ready@; done; ls old ::
`);

const FAILS_IN_BASH = rows(String.raw`
  n@=0 :: ((n@++)) :: test $n@ = 1
  n@=0 :: let n@++ :: test $n@ = 1
  :: let "n@ = 0" ::
  set -- :: shift ::
  read -r -d "" text@ <log
  read -n 99 text@ <unended
  shopt -q nocaseglob
  shopt extdebug
  declare -p no_variable
  declare -F no_function
  compgen -G "*.tmp"
  disown
  :: [[ abc =~ ([0-9]+) ]] :: test -z "$BASH_REMATCH"
  :: grep ERROR <<<"ok" >actual@ :: [[ ! -s actual@ ]]
  frob lookup two &>/dev/null
`);

/** Each succeeds, and is run for what it does. Under `set -e`, a `!` before one says that it need not. */
const CHORES = rows(String.raw`
  :
  true
  echo text
  printf "%s\n" text
  cd .
  pwd
  umask 022
  export NAME@=value
  unset name@
  set -- a b :: shift ::
  read line@ <log
  eval "name@=1"
  . ./settings
  trap - USR1
  alias ll@=ls
  hash -r
  wait
  :: name@=$(frob list) :: test $name@ = one
  expr 1 + 1
  sleep 0
  mkdir -p made@
  rm -rf new@ :: mkdir new@ :: test -d new@
  rm -rf new@ :: command mkdir new@ :: test -d new@
  rm -rf new@ :: /bin/mkdir new@ :: test -d new@
  rm -rf new@ :: $MKDIR new@ :: test -d new@
  rm -rf new@ :: (cd . && mkdir new@) :: test -d new@
  make@ () { mkdir -p "$1"; } :: make@ new@ :: test -d new@
  quietly@ () { "$@" 2>/dev/null; } :: quietly@ touch new@ :: test -f new@
  touch new@
  rm -f new@
  cp a copy@
  cp a copy@ :: mv copy@ moved@ ::
  ln -sf a link@
  chmod u+w a
  ls log
  stat log
  find dir -name core
  tar cf archive@ a
  gzip -c a >packed@
  dd if=a of=copy@ 2>/dev/null
  mktemp -u
  cat log
  head -n 1 log
  sed s/ok/fine/ log
  cp a copy@ :: sed -i s/ok/fine/ copy@ ::
  sort log >sorted@
  wc -l log
  awk "{ print }" log
  cut -c1 log | tr o O
  frob list | tee shown@
  frob list | sort
  echo a | xargs cat
  sh -c "touch new@"
  :: grep ok log >found@ :: test -s found@
  :: frob list | grep one >found@ :: test -s found@
  :: frob list >found@ :: test -s found@
  :: frob list 2>err@ :: test ! -s err@
  grep -v ERROR log
  grep -c ok log
  grep -B3 ok log
  diff -u a b
  :: diff a b :: cmp a b
  frob clean
  frob reset
  frob cancel job
  frob disable one
  frob logout
  frob list | head -n 1
  frob list | grep -o n
  frob list | grep -v two | wc -l
  { mkdir -p made@; }
  env LC_ALL=C sort log
  nice touch new@
  \rm -f new@
  say@ () { echo "$1"; } :: say@ text ::
  fill@ () { grep ok log >found@; } :: fill@ :: test -s found@
  step@ () { cd . || return 1; return 0; } :: step@ ::
  grep ok log >&2
  grep -n ok log
  frob cache prune
  frob merge --abort
`);

const CHORES_IN_BASH = rows(String.raw`
  n@=1 :: ((n@++)) :: test $n@ = 2
  n@=1 :: ((n@ += 2)) ::
  n@=1 :: let n@++ ::
  n@=1; bump@ () { ((n@++)); } :: bump@ ::
  mapfile lines@ <log
  printf -v name@ %s text
  declare name@=1
  shopt -s extglob
  pushd . >/dev/null
  :: [[ a1 =~ ([0-9]) ]] :: test "$BASH_REMATCH" = 1
`);

/** Each is false when all is well, and stands before `&&` as an `if` would. */
const CONDITIONS = rows(String.raw`
  test -f old
  [ -e old ]
  [ -d nowhere ]
  [ -s empty ]
  [ ! -e log ]
  [ -n "$VERBOSE" ]
  [ "$MODE" = slow ]
  test -z "$HOME"
  [ "$(uname)" = Plan9 ]
  [ $(id -u) -lt 0 ]
  rc@=0; cmp a b || rc@=$? :: [ $rc@ -ne 0 ] ::
  rc@=$(frob count) :: test $rc@ != 0 ::
  n@=$(grep -c ERROR log || true) :: [ "$n@" -gt 0 ] ::
  found@=$(sed -n /ERROR/p log) :: [ -n "$found@" ] ::
  [ "$(frob count)" -gt 0 ]
  [ "$(frob list)" = two ]
  mode@=$(frob list) :: [ "$mode@" = two ] ::
  grep -q ERROR log
  grep ERROR log
  grep -qi "failed" log
  frob list | grep -q two
  ! cmp -s a b
  ! diff a b >/dev/null
  ! frob list
  cmp -s a other
  ls old 2>/dev/null
  cd nowhere 2>/dev/null
  command -v no-program >/dev/null
  type no-program
  kill -0 $dead
  frob has two
  test -e old -o -e older
  rc@=0 :: [ "$rc@" != 0 ] ::
  out@=$(frob verify) :: test -n "$out@" ::
  out@=$(frob list) :: [ "$out@" != one ] ::
  [ "$(frob list)" != one ]
  ! grep -q ok log
  frob is-running
  frob lookup two >/dev/null
  frob lookup --quiet two
  have_tls
`);

/** What may follow such a condition: a way to show why, a further check, or an action. */
const CONSEQUENCES = rows(String.raw`
  diff a b
  grep ERROR log
  grep -c x log
  grep -q detail log
  ! grep -q detail log
  test -x old
  [ -s core ]
  cmp a b
  cat log
  echo "went wrong"
  frob list
  option@=-x
  rm -f old
`);

/** Each succeeds as a test wants it to, so that a repair has something to do. */
const CHECKS = rows(String.raw`
  test -f log
  [ "$(frob list)" = one ]
  grep -q ok log
  cmp a b
  frob list
  frob add one
  :: frob list >actual@ :: grep -q one actual@
  ! frob lookup two
  ! frob lookup two 2>/dev/null
  ! grep ERROR log
  ! frob list | grep -q two
  ! test -e old
  ! cmp -s a other
  test -f a && test -f b
  test ! -e old && test ! -e older
  grep -q ok log && grep -q k log
  id@=$(frob list) :: [ -n "$id@" ] && [ "$id@" != two ] ::
  id@=$(frob list) :: [ "$id@" = one ] && ! grep -q "$id@" log ::
  id@=$(frob list) :: [ -n "$id@" ] && [ "$id@" != two ] && [ "$id@" != six ] ::
  frob lookup two || frob add two
`);

module.exports = { CHECKS, CHORES, CHORES_IN_BASH, CONDITIONS, CONSEQUENCES, FAILS, FAILS_IN_BASH };
