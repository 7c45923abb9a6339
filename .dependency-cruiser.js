const layers = [
  'grid',
  'solver',
  'uncertainty',
  'formulation',
  'policies',
  'market',
  'simulation',
  'input',
  'calibration',
  'study',
  'report',
  'library',
  'cli',
];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    ...layers
      .slice(0, -1)
      .map((layer, index) =>
        forbid(
          `${layer}-imports-only-earlier-layers`,
          { path: `^src/${layer}/` },
          { path: `^src/(${layers.slice(index + 1).join('|')})/` },
        ),
      ),
    forbid('no-cycles', {}, { circular: true }),
    forbid('solver-knows-nothing-of-power', { path: '^src/solver/' }, { path: '^src/grid/' }),
    forbid('only-solver-touches-highs', { pathNot: '^src/solver/' }, { path: 'node_modules/highs/' }),
    forbid(
      'policies-see-only-the-forecast',
      { path: '^src/(policies|formulation)/' },
      { path: '^src/uncertainty/', pathNot: '^src/uncertainty/forecast/' },
    ),
    forbid(
      'audit-shares-no-code',
      { path: '^src/simulation/audit/' },
      { path: '^src/', pathNot: '^src/simulation/audit/', dependencyTypesNot: ['type-only'] },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
