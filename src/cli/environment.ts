import { createInterface } from 'node:readline';
import { InputError } from '../input/faults/input-error.js';
import { createEnvironment, type Environment } from '../library/environment.js';
import { loadToStep, scenarioOf, type ScenarioOptions } from '../library/scenario.js';
import { helloFault, messageOf, PROTOCOL_VERSION, replyWith, toLine } from '../policies/command/protocol.js';
import type { Message } from '../policies/command/protocol.js';
import { RemoteDay } from '../policies/command/remote-day.js';
import type { Day } from '../policies/interface/types.js';
import { EXIT } from './output.js';

/** Lets another program step a run, until standard input closes. docs/reference/protocol.md has the messages. */
export async function serveEnvironment(): Promise<number> {
  // What a policy of the warm-up logs must not get among the messages.
  globalThis.console = new console.Console(process.stderr);
  const session = new Session();
  for await (const line of createInterface({ input: process.stdin })) {
    if (line.trim() === '') continue;
    const request = messageOf(line);
    const isInput = request?.type === 'call' ? undefined : (error: unknown) => error instanceof InputError;
    process.stdout.write(toLine(await replyWith(() => session.answer(request), isInput)));
  }
  return EXIT.done;
}

class Session {
  private environment: Environment | undefined;
  private remote: RemoteDay | undefined;

  async answer(request: Message | undefined): Promise<unknown> {
    if (!request) throw new InputError('each line must be a JSON object with a type');
    const { environment, remote } = this;
    if (!environment) return this.open(request);
    const { type, action, options } = request as Message & { options?: object };
    if (type === 'reset') return this.standAt(await environment.reset(options));
    if (type !== 'step' && type !== 'evaluate' && type !== 'call')
      throw new InputError(`there is no request "${type}"; there are reset, step, evaluate and call`);
    if (!remote) throw new InputError('no run is under way; call reset first');
    if (type === 'call') return remote.answer(request);
    if (type === 'evaluate') return environment.evaluate(remote.actionOf(action), options);
    const step = await environment.step(remote.actionOf(action), options);
    return { ...step, day: this.standAt(step.day) };
  }

  private open(hello: Message): object {
    const fault = helloFault(hello);
    if (fault) throw new InputError(`the program ${fault}`);
    const { scenario, set, options } = hello as Message & ScenarioOptions & { scenario?: object; options?: object };
    if (!scenario) throw new InputError('hello needs a scenario');
    const loaded = loadToStep(scenario, { set });
    this.environment = createEnvironment(loaded, options);
    return { ...loaded, protocol: PROTOCOL_VERSION, horizonHours: scenarioOf(loaded).market.horizonHours };
  }

  private standAt(day: Day | undefined): Day | null {
    this.remote = day && new RemoteDay(day);
    return day ?? null;
  }
}
