#!/usr/bin/env node
'use strict';
const { main } = require('../dist/start.js').load();

main(process.argv.slice(2));
