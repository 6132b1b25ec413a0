#!/bin/sh

. ./lib-frob.sh

test_expect_success 'chains and loops' '
	frob add a
	frob add b
	for w in a b
	do
		frob show $w
	done &&
	frob drop a || true &&
	check_widget b
'

my_test 'statuses, in a "café"' '
	frob list | sort >out &&
	test -z "$(frob lost)" &&
	grep widget out &&
	! grep warning &&
	test_cmpp out sorted &&
	echo -n done
'

test_expect_success 'needs the settings to be clean' '
	for w in a b
	do
		frob show $w || give_up
	done &&
	frob serve &
	wait # chainlint disable=loop
'

test_expect_success 'stores' 'frob store 'two words''

test_expect_success 'unfinished' '
	if frob
'

test_expect_success 'unclosed' '
	cat <<EOF
'

test_done

test_expect_success 'never run' 'frob'
