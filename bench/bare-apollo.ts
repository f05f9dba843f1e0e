// This bare Apollo server answers the query for a table of explanations with the JSON that it is given as an
// argument.
import { ApolloServer } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { startStandaloneServer } from '@apollo/server/standalone';

const typeDefs = `
  type Query { influencer(id: ID!): Influencer }
  type Influencer { actionCount: Int!, followerCount: Int!, followupCount: Int!, explanations(l: Int!): Table! }
  type Table { coverage: Float!, rows: [Row!]! }
  type Row { features: [Feature!]!, actionCount: Int!, followerCount: Int!, followupCount: Int!, newFollowupCount: Int! }
  type Feature { id: ID! }
`;

const apollo = new ApolloServer({
  typeDefs,
  rootValue: JSON.parse(process.argv[2]) as unknown,
  // Proxi turns cache control off, so this server does too. Leaving it on would slow this server down unfairly.
  plugins: [
    ApolloServerPluginCacheControlDisabled(),
    ApolloServerPluginSchemaReportingDisabled(),
    ApolloServerPluginUsageReportingDisabled(),
  ],
});
void startStandaloneServer(apollo, { listen: { host: '127.0.0.1', port: 0 } }).then(({ url }) =>
  console.log(`${url}graphql`),
);
