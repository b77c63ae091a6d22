// Type-checks the given files, and the declarations of Lustra's packages that they import, and prints each error.
// Unlike tsc, it does not go on to check every declaration of the engines and the DOM, which takes most of the time.
import { createRequire } from 'node:module';
import { argv, stdout } from 'node:process';

const ts = createRequire(new globalThis.URL('../../web/', import.meta.url))('typescript');
const { options, fileNames, errors } = ts.parseCommandLine(argv.slice(2));
const host = ts.createCompilerHost(options);
host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
const program = ts.createProgram(fileNames, options, host);
const ours = program
    .getSourceFiles()
    .filter(({ fileName }) => fileNames.includes(fileName) || /node_modules\/lustra-\w+\//.test(fileName));
errors.push(...ours.flatMap((file) => ts.getPreEmitDiagnostics(program, file)));
stdout.write(ts.formatDiagnostics(errors, host));
