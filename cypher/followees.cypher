// Returns the followees of each user, in rows of bounded size. A user who follows $longestList or more is streamed. A
// follow with no `since` gives minus infinity, because collect() drops nulls.
UNWIND $users AS key
MATCH (user:User {generation: $generation, key: key})
CALL (user) {
  MATCH (user)-[follow:FOLLOWS]->(other)
  WITH follow, other LIMIT toInteger($longestList)
  RETURN collect(coalesce(other.key, -1)) AS allOthers, collect(coalesce(follow.since, $always)) AS allSince
}
CALL (*) {
  UNWIND CASE WHEN size(allOthers) < $longestList THEN range(0, size(allOthers) - 1, 5000) ELSE [] END AS at
  RETURN allOthers[at..at + 5000] AS others, allSince[at..at + 5000] AS since
  UNION ALL
  UNWIND CASE WHEN size(allOthers) < $longestList THEN [] ELSE [user] END AS keen
  MATCH (keen)-[follow:FOLLOWS]->(other)
  RETURN [coalesce(other.key, -1)] AS others, [coalesce(follow.since, $always)] AS since
}
RETURN key, others, since
