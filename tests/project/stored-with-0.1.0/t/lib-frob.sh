check_widget () {
	frob show "$1"
	frob verify
}
