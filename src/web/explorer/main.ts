import 'graphiql/style.css';
import '../styles/theme.css';
import '../styles/controls.css';
import './explorer.css';
import { GraphiQL } from 'graphiql';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { tabStorage } from '../client/storage';
import { EXAMPLES } from './examples';
import { fetcher } from './fetcher';
import { linkedQuery } from './link';

const linked = linkedQuery(location.hash);
// GraphiQL stores a query's variables only once they are edited, so a reload would otherwise lose them.
if (linked) {
  tabStorage.setItem('graphiql:query', linked.query);
  tabStorage.setItem('graphiql:variables', linked.variables);
}
// The fragment is removed, or else a reload would open the linked query again beside the user's edited copy.
history.replaceState(null, '', location.pathname + location.search);

const logo = createElement(
  GraphiQL.Logo,
  null,
  createElement('a', { href: `./${location.search}`, className: 'home' }, 'Back to Proxi'),
);

// GraphiQL needs React, but JSX in src/web compiles to Preact, so this file calls createElement itself.
createRoot(document.getElementById('explorer') ?? document.body).render(
  createElement(
    GraphiQL,
    {
      fetcher,
      ...linked,
      defaultTabs: [...(linked ? [linked] : []), ...EXAMPLES.map((query) => ({ query }))],
      defaultEditorToolsVisibility: linked ? 'variables' : undefined,
      // Queries can name people, so the explorer keeps them only until the tab closes or the token is forgotten.
      storage: tabStorage,
    },
    logo,
  ),
);
