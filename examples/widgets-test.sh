#!/bin/sh
set -e

frob drop a
! frob show a

if frob drop locked; then
	echo "dropping a locked widget should have failed"
fi

frob verify
