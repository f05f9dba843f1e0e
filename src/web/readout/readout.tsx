import type { ReadoutRoute } from '../routing/route';
import { Heading } from '../ui/heading';

export const Readout = ({ route }: { route: ReadoutRoute }) => (
  <Heading title="Did it work?">{route.launch && <p>The launch of {route.launch}.</p>}</Heading>
);
