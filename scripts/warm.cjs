// Runs the command line once, and keeps what V8 compiled for it as the launcher's code cache.
const { renameSync, writeFileSync } = require('node:fs');
const { cache, launch } = require('../bin/launcher.cjs');

const compiled = launch();
process.on('exit', () => {
  writeFileSync(`${cache}.${process.pid}`, compiled());
  renameSync(`${cache}.${process.pid}`, cache);
});
