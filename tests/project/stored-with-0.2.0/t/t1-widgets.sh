#!/bin/sh

my_test 'compares a listing' '
	echo a >expect &&
	frob list | sort >actual
'

test_expect_success 'refuses unknown widgets' '
	test_must_fail frob show x 2>err &&
	grep "no such widget" err &&
	test_must_fail frob drop x &&
	grep "no such widget" err
'

test_expect_success 'shows a widget' '
	widget=a &&
	frob add $widget
	frob show $widgte
'

test_expect_success 'needs the settings to be clean' '
	for w in a b
	do
		frob show $w || give_up
	done &&
	frob serve &
	frob ping
'
