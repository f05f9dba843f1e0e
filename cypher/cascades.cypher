// Returns the events and propagations of a range of actions, in order of action, in rows of bounded size. Lists are
// far quicker to send than rows, but Neo4j must hold them, so an action with $longestList or more is streamed. A node
// that is being deleted reads as nulls, which collect() would drop from one list and not the others. An event that
// has several rows counts as 0 where it first appears, and the last branch sends its rows.
UNWIND range(toInteger($from), toInteger($to) - 1) AS key
MATCH (action:Action {generation: $generation, key: key})
CALL (action) {
  MATCH (action)<-[:OF]-(event)
  WITH event LIMIT toInteger($longestList)
  RETURN collect(coalesce(event.user, -1)) AS allUsers, collect(coalesce(event.time, 0.0)) AS allTimes,
    collect(coalesce(event.via, -1)) AS allVias,
    collect(CASE WHEN NOT $hasValues THEN null WHEN event.times IS NULL THEN coalesce(event.value, 0.0) ELSE 0.0 END) AS allValues
}
CALL (action) {
  MATCH (action)<-[:OF]-(source)-[:PROPAGATED]->(target)
  WITH source, target LIMIT toInteger($longestList)
  RETURN collect(coalesce(source.user, -1)) AS allSources, collect(coalesce(target.user, -1)) AS allTargets
}
WITH *, CASE WHEN size(allUsers) > size(allSources) THEN size(allUsers) ELSE size(allSources) END AS longest
CALL (*) {
  UNWIND CASE WHEN longest < $longestList THEN range(0, longest - 1, 2000) ELSE [] END AS at
  RETURN allUsers[at..at + 2000] AS user, allTimes[at..at + 2000] AS time, allVias[at..at + 2000] AS via,
    allValues[at..at + 2000] AS value, allSources[at..at + 2000] AS sources, allTargets[at..at + 2000] AS targets
  UNION ALL
  UNWIND CASE WHEN longest < $longestList THEN [] ELSE [action] END AS large
  MATCH (large)<-[:OF]-(event)
  RETURN [coalesce(event.user, -1)] AS user, [coalesce(event.time, 0.0)] AS time,
    [coalesce(event.via, -1)] AS via,
    CASE WHEN NOT $hasValues THEN [] WHEN event.times IS NULL THEN [coalesce(event.value, 0.0)] ELSE [0.0] END AS value,
    [] AS sources, [] AS targets
  UNION ALL
  UNWIND CASE WHEN longest < $longestList THEN [] ELSE [action] END AS large
  MATCH (large)<-[:OF]-(source)-[:PROPAGATED]->(target)
  RETURN [] AS user, [] AS time, [] AS via, [] AS value,
    [coalesce(source.user, -1)] AS sources, [coalesce(target.user, -1)] AS targets
  UNION ALL
  UNWIND CASE WHEN $hasValues THEN [action] ELSE [] END AS valued
  MATCH (valued)<-[:OF]-(event)
  WITH event.user AS performer, event.times AS time, event.values AS value
  WHERE performer IS NOT NULL AND size(time) = size(value)
  RETURN [row IN time | performer] AS user, time, [row IN time | -1] AS via, value, [] AS sources, [] AS targets
}
RETURN key, user, time, via, value, sources, targets
