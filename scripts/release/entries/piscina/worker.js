require('../../../../node_modules/piscina/dist/worker.js');
