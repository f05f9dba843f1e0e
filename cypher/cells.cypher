// Returns each influencer's followups, in one row for each action performed, or several rows for a very large action.
// `chain` must hold only the PROPAGATED part, and be used only in min(length()). Neo4j then plans a pruning
// breadth-first search, whereas any other use makes it list every path.
UNWIND $influencers AS influencer
MATCH (:User {generation: $generation, key: influencer})-[:PERFORMED]->(event)
CALL (event) {
  MATCH chain = (event)-[:PROPAGATED*1..]->(followup)
  WITH followup, min(length(chain)) AS distance
  RETURN collect(followup.user) AS followers, collect(followup.time) AS times, collect(distance) AS hops,
    collect(CASE WHEN $hasValues THEN coalesce(followup.value, 0.0) END) AS values
}
UNWIND range(0, size(followers), 3000) AS at
RETURN influencer, event.action AS action, event.time AS time, at,
  followers[at..at + 3000] AS followers, times[at..at + 3000] AS times, hops[at..at + 3000] AS hops,
  values[at..at + 3000] AS values
