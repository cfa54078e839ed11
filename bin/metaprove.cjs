#!/usr/bin/env node
require('./launcher.cjs').launch();
