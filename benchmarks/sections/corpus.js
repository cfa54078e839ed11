import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { demand, ourRow, within } from '../rows.js';

const [ISCAS_TARGET, TOTAL_TARGET, ENCODER_TARGET] = [{ seconds: 2 }, { seconds: 30 }, { seconds: 5 }];
const TARGETS = { 'epfl/hyp.aig': { seconds: 10, megabytes: 1000 } };

/** The files of a folder of the corpus, as `folder/name`. */
export const corpusFiles = (data, folder, ending) =>
  readdirSync(join(data, 'corpus', folder))
    .filter((name) => name.endsWith(ending))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => `${folder}/${name}`);

const outputsAre =
  (expected = {}) =>
  ({ checks: [{ outputs }] }) => {
    const verdicts = Object.values(outputs);
    demand(!verdicts.includes('unknown'), 'an output is unknown');
    for (const [name, verdict] of Object.entries(expected))
      demand(outputs[name] === verdict, `${name} is ${outputs[name]}`);
    return `${verdicts.filter((verdict) => verdict === 'proved').length} of ${verdicts.length} outputs proved`;
  };

export const section = {
  name: 'corpus',
  title: 'Public netlists',
  needsData: true,
  method:
    "`check FILE --each-output` on the ISCAS-85 and EPFL circuits, and on a flash ADC's encoder mapped to sky130 cells. No output may be unknown. Those that are not proved are refuted, and the ISCAS-85 and EPFL verdicts must be those of the corpus's `expected.json`.",
  async *rows(data) {
    const path = (file) => join(data, 'corpus', file);
    const expected = JSON.parse(readFileSync(path('expected.json'), 'utf8'));
    const rows = [];
    for (const file of [...corpusFiles(data, 'iscas85', '.bench'), ...corpusFiles(data, 'epfl', '.aig')]) {
      const target = file.startsWith('iscas85') ? ISCAS_TARGET : TARGETS[file];
      rows.push(
        await ourRow(file, ['check', path(file), '--each-output'], outputsAre(expected[file]), target),
      );
      yield rows.at(-1);
    }
    const decided = rows.filter(({ late, wrong }) => !late && !wrong).length;
    const total = {
      problem: 'ISCAS-85 and EPFL, in all',
      seconds: Number(rows.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(2)),
      result: `${decided} of ${rows.length} files decided`,
    };
    const row = within(total, TOTAL_TARGET);
    yield { ...row, met: row.met && decided === rows.length };
    const files = ['flash_adc_encoder_gl.v', 'sky130hd_tt.lib.gz'].map((name) =>
      path(`liberty/sky130/${name}`),
    );
    yield ourRow('sky130 ADC encoder', ['check', ...files, '--each-output'], outputsAre(), ENCODER_TARGET);
  },
};
