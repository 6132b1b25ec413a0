load helpers

@test "a dropped widget is gone" {
	frob drop a
	! frob show a
	is_gone a
}

@test "the list has a new widget" {
	frob list >out
	run grep e out
}

@test "a widget can be added twice" {
	run frob add a
	frob add a
}
