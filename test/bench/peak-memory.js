// Loaded before the command under test, to report its peak memory in kilobytes.
process.on('exit', () => process.stderr.write(`${process.resourceUsage().maxRSS}`));
