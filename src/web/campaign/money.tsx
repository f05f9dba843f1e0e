import { useState } from 'preact/hooks';
import { useDataset } from '../client/dataset';
import { navigate } from '../routing/navigation';
import { type CampaignRoute, MAX_BUDGET, MAX_SEEDS } from '../routing/route';
import { pluralize } from '../text/numbers';
import { Chip, Chips } from '../ui/chips';
import { AmountField } from '../ui/fields';
import { isPlan } from './choices';
import { addFees, type Cost, save, saved } from './fees';
import { ListReader, type PeopleList } from './list-reader';
import { people } from './people';

/** Takes the two things that turn a list of seeds into a plan: the budget, and what people charge. */
export function Money({ route, fees }: { route: CampaignRoute; fees?: Cost[] }) {
  const dataset = useDataset();
  const [isOpen, setOpen] = useState(false);
  const change = (part: Partial<CampaignRoute>) => {
    setOpen(false);
    navigate({ ...route, swap: undefined, ...part });
  };
  const plan = (list: PeopleList) => {
    save('fees', dataset, list.fees);
    save('unknown', dataset, list.unknown);
    change({ fees: true, list: undefined });
  };
  const check = (list: PeopleList) => {
    addFees(dataset, list.fees);
    save('unknown', dataset, list.unknown);
    change({ fees: list.fees.length > 0 || route.fees, list: list.ids });
  };
  const removeFees = () => {
    save('fees', dataset, []);
    save('unknown', dataset, []);
    change({ fees: undefined, spendAll: undefined });
  };
  const removeList = () => {
    save('unknown', dataset, []);
    change({ list: undefined });
  };
  const unused = fees ? 0 : saved('fees', dataset).length;
  return (
    <div class="money stack">
      <div class="controls">
        {!route.list && (
          <AmountField
            label={dataset.currency ? `Budget in ${dataset.currency}` : 'Budget'}
            value={route.budget}
            max={MAX_BUDGET}
            onChange={(budget) =>
              navigate({ ...route, budget }, route.budget === undefined ? 'push' : 'replace')
            }
          />
        )}
        <button
          class={fees || route.list || isOpen ? 'button' : 'button primary'}
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        >
          Add fees or a list
        </button>
        {unused > 0 && (
          <button class="button quiet" onClick={() => change({ fees: true })}>
            Use my {pluralize(unused, 'fee')}
          </button>
        )}
        {(fees ?? route.list) && (
          <Chips>
            {fees && <Chip kind="fees of" text={people(fees.length)} onRemove={removeFees} />}
            {route.list && <Chip kind="list of" text={people(route.list.length)} onRemove={removeList} />}
          </Chips>
        )}
      </div>
      {!isPlan(route) && !route.list && !isOpen && (
        <p class="muted">
          Enter a budget and what people charge, to plan by what each of them brings. Until then, these are
          the people with the most followups, persuaded or not.
        </p>
      )}
      <ListReader isOpen={isOpen} onDrop={() => setOpen(true)}>
        {(list) => (
          <>
            {list.fees.length > 0 && (
              <button class="button primary" onClick={() => plan(list)}>
                Plan with these fees
              </button>
            )}
            {list.ids.length <= MAX_SEEDS ? (
              <button class={list.fees.length > 0 ? 'button' : 'button primary'} onClick={() => check(list)}>
                Check this list as it is
              </button>
            ) : (
              list.fees.length === 0 && (
                <p class="take-care">A list without fees can have at most {MAX_SEEDS} people.</p>
              )
            )}
          </>
        )}
      </ListReader>
    </div>
  );
}
