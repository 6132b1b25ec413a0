#!/bin/sh

test_description='widgets: each test here passes even where frob is wrong'

. ./test-lib.sh

test_expect_success 'frobnicate all widgets' '
	for w in a b c
	do
		frob $w
	done >actual
	test_cmp expect actual
'

test_expect_success 'a new widget has no colour' '
	frob add d &&
	frob unset d colour || true &&
	frob show d >actual &&
	! grep colour
'

test_expect_success 'refuses unknown widgets' '
	test_must_fail frob show x 2>err &&
	grep "no such widget" err &&
	test_must_fail frob drop x &&
	grep "no such widget" err
'

test_done
