import { expect, test } from 'vitest';
import { createProgram } from '../src/cli/program.js';

const commandsOf = () => createProgram(() => undefined).commands;

test.each(commandsOf().map((command) => command.name()))('the help of %s has examples that it accepts', (name) => {
  const find = () => commandsOf().find((command) => command.name() === name);
  let help = '';
  find()
    .configureOutput({ writeOut: (text) => (help += text) })
    .outputHelp();
  const examples = [...help.matchAll(/^ {2}windlass ([^<\n]*)/gm)].map(([, words]) => words.trim().split(' '));
  expect(examples.length).toBeGreaterThan(0);
  for (const [first, ...words] of examples) {
    let wasCalled = false;
    find()
      .action(() => void (wasCalled = true))
      .parse(words, { from: 'user' });
    expect([first, wasCalled]).toEqual([name, true]);
  }
});
