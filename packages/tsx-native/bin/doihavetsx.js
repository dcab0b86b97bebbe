#!/usr/bin/env node
import { main } from '../dist/doihavetsx.js';

process.exitCode = main(process.argv.slice(2));
