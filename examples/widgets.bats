#!/usr/bin/env bats

@test "a dropped widget is gone" {
	frob drop a
	! frob show a
	frob verify
}

@test "the list has a new widget" {
	frob add e
	frob list >out
	run grep e out
}
