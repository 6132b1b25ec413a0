require('../../../dist/cli.js').main(process.argv.slice(2));
