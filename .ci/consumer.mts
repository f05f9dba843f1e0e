// check-package compiles this file as an ES module and as CommonJS, in a project with only Proxi and TypeScript.
import { openProxi, type Proxi, ProxiError } from 'proxi-server';

async function main(store: 'neo4j' | 'memory'): Promise<void> {
  const proxi: Proxi = await openProxi({ store, settings: { PROXI_WORKERS: 1 } });
  const { data, errors } = await proxi.query<{ influencer: { explanations: { text: string } } }>(
    'query ($id: ID!) { influencer(id: $id) { explanations { text } } }',
    { id: 'u146' },
  );
  await proxi.close();
  if (!data?.influencer.explanations.text.includes('thriller')) throw new Error(JSON.stringify(errors));

  // @ts-expect-error: the types must know the stores, or they are all `any`.
  const refusal = await openProxi({ store: 'disk' }).catch((error: unknown) => error);
  if (!(refusal instanceof ProxiError && refusal.code === 'SETUP')) throw new Error('No ProxiError');
}

declare const process: { argv: ['node', 'script', 'neo4j' | 'memory'] };
void main(process.argv[2]);
