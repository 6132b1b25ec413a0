#!/bin/sh
# chainlint disable=mask
test_description='widgets'

my_test 'lists the widgets' '
	frob list | sort >actual
	grep a actual
'

test_expect_success 'needs the settings to be clean' '
	for w in a b
	do
		frob show $w || give_up
	done &&
	frob stop || true &&
	frob serve &
	frob ping
'
