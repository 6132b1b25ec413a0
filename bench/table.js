// Tables in Markdown, as docs/performance.md has them. What was not measured is an empty cell.
const withUnit =
  (unit, digits = 0) =>
  (number) =>
    Number.isFinite(number)
      ? number.toLocaleString('en', {
          minimumFractionDigits: digits,
          maximumFractionDigits: digits,
        }) + unit
      : '';

const ms = withUnit(' ms');
const exactMs = withUnit(' ms', 1);
const megabytes = withUnit(' MB');
const times = withUnit(' times', 1);
const fraction = withUnit('', 2);
const whole = withUnit('');

/** The first row is the head. The first column is set left, and the others right. */
function printTable(title, allRows) {
  const rows = allRows.filter(Boolean);
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column === 0 ? '-' : ':'));
  const pad = (cell, column) => cell[column === 0 ? 'padEnd' : 'padStart'](widths[column]);
  console.log(`\n${title}\n`);
  for (const row of rows.toSpliced(1, 0, rule)) console.log(`| ${row.map(pad).join(' | ')} |`);
}

module.exports = { exactMs, fraction, megabytes, ms, printTable, times, whole };
