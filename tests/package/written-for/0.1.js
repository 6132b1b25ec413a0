const { lint } = require('chainlint');

const inTest = (body, name = 'test_expect_success') => `${name} 'title' '\n${body}\n'\n`;

function show(text, options) {
  for (const { message, related, ...finding } of lint(text, options)) {
    console.log(JSON.stringify(finding), typeof message, related?.line);
  }
  console.log('--');
}

show(inTest('frob one\nfrob two'));
show(inTest('frob one\nfrob two'), { disable: ['amp'] });
show(inTest('for i in 1 2\ndo\nfrob $i\ndone'), { compat: true });
show(inTest('frob list | sort'), { enable: ['pipe'], commands: ['frob'] });
show(inTest('frob one\nfrob two', 'my_test'), { testFunctions: ['my_test'] });
show(inTest('for i in 1 2\ndo\nfrob $i || give_up\ndone'), { exitFunctions: ['give_up'] });
try {
  lint('', { enable: ['no-such-rule'] });
} catch (error) {
  console.log(error instanceof Error);
}
