// Writes a receipt with receiptline to standard output: receipt.js COMMAND-SET COLUMNS
const receiptline = require("receiptline");

const [command, columns] = process.argv.slice(2);
const receipt = `^^RECEIPT

{border:line}
Asparagus | 1 | 1.00
Broccoli | 2 | 2.00
Carrot | 3 | 10.00
{border:space}
---
^TOTAL | ^13.00
_Cash_ | "20.00"
Change | 7.00`;
const stream = receiptline.transform(receipt, { command, cpl: Number(columns), encoding: "cp437" });
process.stdout.write(Buffer.from(stream, "binary"));
