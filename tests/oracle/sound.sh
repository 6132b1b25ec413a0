# What the tests of sound-idioms.js work on. With arguments, it runs each and prints those that fail.

for file in log a b; do echo ok >$file; done
echo different >other
printf text >unended
: >empty
: >settings
mkdir -p dir bin
cat >bin/frob <<'EOF'
#!/bin/sh
case $* in
list) echo one ;;
count) echo 0 ;;
*lookup*two) echo unknown >&2; exit 1 ;;
'add two') ;;
*two | *locked | *side | --no-such* | stop | kill | *nobody | is-running) exit 1 ;;
esac
EOF
chmod +x bin/frob
export PATH="$PWD/bin:$PATH" FROB=frob GREP=grep MKDIR=mkdir
# No process has a number this high.
dead=2147483646
have_tls () { false; }
test_must_be_empty () { test ! -s "$1"; }

# As in Git: eval, in a function, where `set -e` is ignored.
evaluate () { eval "$body"; }
test_expect_success () {
	body=$2
	test "$body" != - || body=$(cat)
	evaluate || exit 1
}

for script
do
	(. "./$script") </dev/null >/dev/null 2>&1
	test $? = 0 || echo "$script"
done
