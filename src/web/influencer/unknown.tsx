import { Heading } from '../ui/heading';
import { Empty, StartAgain } from '../ui/states';

export const UnknownUser = ({ id }: { id: string }) => (
  <>
    <Heading title="Not found" />
    <Empty title={`There is no user with the id “${id}”`}>
      <p>They may have been removed, or the link may be for another dataset.</p>
      <StartAgain />
    </Empty>
  </>
);
