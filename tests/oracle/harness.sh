# Runs the one test in each script given: once with every stub succeeding, then once for each
# call of `check`, with that call failing. Prints what was called and which failures were survived.

note () { echo "$1 $2" >&9; }
check () { note check "$1"; test "$1" != "$failing"; }
try () { note try "$1"; }
yes_ () { note yes "$1"; }
no_ () { note no "$1"; false; }

test_expect_success () {
	body=$2
	if test "$body" = -
	then
		body=
		while IFS= read -r line
		do
			body="$body$line
"
		done
	fi
}

# As in Git: eval, in a function, as the condition of an `if`.
# `command` keeps a syntax error from ending dash.
evaluate () { command eval "$body"; }
passes () { if evaluate; then return 0; else return 1; fi; } </dev/null >/dev/null 2>&1

for script
do
	echo "script $script"
	. "./$script"
	failing=
	passes 9>calls && echo passes
	while read -r stub failing
	do
		echo "called $stub $failing"
		test "$stub" = check && passes 9>/dev/null && echo "survived $failing"
	done <calls
done
exit 0
