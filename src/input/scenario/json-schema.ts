import * as z from 'zod';
import { scenarioSchema } from './schema.js';
import { adjustmentsSchema, entrySchemaOf, LIST_NAMES, systemSchema } from '../system/schema.js';
import { presets } from '../policies/presets.js';
import { policySchema } from '../policies/schema.js';

/** For editors. It checks the shape of each value; `check` also checks how they fit together. */
export function scenarioJsonSchema(): object {
  const changes = LIST_NAMES.map((list) => {
    const fields = Object.entries(entrySchemaOf(list).shape).map(([key, field]) => [key, z.nullish(field)] as const);
    return [
      list,
      z
        .array(z.strictObject({ ...Object.fromEntries(fields), id: z.string().min(1), remove: z.boolean().optional() }))
        .optional(),
    ] as const;
  });
  const inline = systemSchema.extend(adjustmentsSchema.shape);
  const overlay = inline.extend({
    from: z.string().nullable().describe('The system to start from'),
    ...Object.fromEntries(changes),
  });
  const system = z
    .union([z.string(), inline, overlay])
    .describe('rts24, rts24-ramps, the path of a MATPOWER case, a folder or a YAML file, or the system itself');
  const preset = z.enum([...presets().keys()]);
  const policies = z.union([z.array(preset), z.record(z.string(), z.union([preset, policySchema]))]);
  return z.toJSONSchema(scenarioSchema.extend({ system, policies }), {
    io: 'input',
    target: 'draft-7',
    override: ({ jsonSchema }) => {
      // An id such as 12 is a number to an editor.
      if (jsonSchema.type === 'string' && jsonSchema.minLength === 1) {
        Object.assign(jsonSchema, { type: ['string', 'number'] });
      }
    },
  });
}
