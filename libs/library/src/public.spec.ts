import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  createSourceFile,
  forEachChild,
  isExportSpecifier,
  type Node,
  ScriptTarget,
} from 'typescript';
import * as library from './public';

// Names may be added here. None may leave, since programs rely on them.
it('the library has these names', () => {
  const text = readFileSync(join(__dirname, 'public.ts'), 'utf8');
  const names: string[] = [];
  const visit = (node: Node): void =>
    void (isExportSpecifier(node) ? names.push(node.name.text) : forEachChild(node, visit));
  visit(createSourceFile('public.ts', text, ScriptTarget.Latest));
  expect(text).not.toContain('export *');

  const values = Object.keys(library).sort();
  expect(values).toEqual(['ApiError', 'Client', 'InvalidInput', 'fold', 'planShift']);
  expect(names.filter((name) => !values.includes(name)).sort()).toEqual([
    'Action',
    'ActionEvent',
    'ActionPage',
    'Anomaly',
    'ClientOptions',
    'DefinitionReceipt',
    'EventReceipt',
    'FoldOptions',
    'Folded',
    'InputEvent',
    'LoggedEvent',
    'Plan',
    'PlanOptions',
    'PlantFile',
    'PlantSummary',
    'Policy',
    'Problem',
    'State',
  ]);
  expect(Object.getOwnPropertyNames(library.Client.prototype).sort()).toEqual([
    'actions',
    'anomalies',
    'constructor',
    'currentPlan',
    'define',
    'events',
    'plans',
    'plants',
    'replan',
    'request',
    'send',
    'state',
  ]);
});
