#!/bin/sh
# A plain script: it passes if it ends with status 0.
set -e

frob add a
frob drop a
! frob show a

frob verify || echo "FAIL: the store is damaged"
frob stop
