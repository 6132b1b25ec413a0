#!/bin/sh
set -e

frob add a
[ -f store ] && [ -s store ]
frob drop a
! frob show a
frob verify || echo "FAIL: the store is damaged"
frob stop
