is_gone () {
	! frob show "$1"
	frob verify
}
