#!/bin/sh

test_description='widgets: the same tests, with every failure counted'

. ./test-lib.sh

test_expect_success 'frobnicate all widgets' '
	for w in a b c
	do
		frob $w || return 1
	done >actual &&
	test_cmp expect actual
'

test_expect_success 'a new widget has no colour' '
	frob add d &&
	{ frob unset d colour || true; } &&
	frob show d >actual &&
	! grep colour actual
'

test_expect_success 'refuses unknown widgets' '
	test_must_fail frob show x 2>err &&
	grep "no such widget" err &&
	test_must_fail frob drop x 2>err &&
	grep "no such widget" err
'

test_done
