// The events and propagations of a range of actions, in order of action, in rows of bounded size.
// A node that is being deleted reads as nulls, which collect() would drop from one list and not the others.
UNWIND range(toInteger($from), toInteger($to) - 1) AS key
MATCH (action:Action {generation: $generation, key: key})
CALL {
  WITH action
  MATCH (action)<-[:OF]-(event)
  RETURN collect(coalesce(event.user, -1)) AS users, collect(coalesce(event.time, 0.0)) AS times,
    collect(coalesce(event.via, -1)) AS vias
}
CALL {
  WITH action
  MATCH (action)<-[:OF]-(source)-[:PROPAGATED]->(target)
  RETURN collect(coalesce(source.user, -1)) AS sources, collect(coalesce(target.user, -1)) AS targets
}
UNWIND range(0, CASE WHEN size(users) > size(sources) THEN size(users) ELSE size(sources) END - 1, 2000) AS at
RETURN key, users[at..at + 2000] AS users, times[at..at + 2000] AS times, vias[at..at + 2000] AS vias,
  sources[at..at + 2000] AS sources, targets[at..at + 2000] AS targets
