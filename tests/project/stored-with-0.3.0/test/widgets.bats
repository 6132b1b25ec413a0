bats_load_library kit

@test "a dropped widget is gone" {
	frob drop a "$colour"
	! frob show a
	frob verify
}
