# A stand-in for the harness that a real suite sources. chainlint reads it to learn what the tests can call.

test_expect_success () {
	if eval "$2"
	then
		echo "ok - $1"
	else
		echo "not ok - $1"
	fi
}

test_must_fail () {
	! "$@"
}

test_cmp () {
	diff -u "$1" "$2"
}

test_done () {
	exit 0
}
