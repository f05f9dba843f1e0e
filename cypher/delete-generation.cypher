// One bounded step of clearing a generation. Events go first, so that no user or action takes
// millions of relationships along in one transaction.
CALL {
  MATCH (event:Event {generation: $generation}) WHERE event.action >= 0 AND event.user >= 0
  WITH event LIMIT 10000
  DETACH DELETE event
  RETURN count(*) AS events
}
CALL {
  WITH events
  WITH events WHERE events = 0
  MATCH (user:User {generation: $generation}) WHERE user.key >= 0
  WITH user LIMIT 500
  DETACH DELETE user
  RETURN count(*) AS users
}
CALL {
  WITH events
  WITH events WHERE events = 0
  MATCH (action:Action {generation: $generation}) WHERE action.key >= 0
  WITH action LIMIT 10000
  DETACH DELETE action
  RETURN count(*) AS actions
}
CALL {
  MATCH (change:Change {generation: $generation}) WHERE change.version >= 0
  WITH change LIMIT 1000
  DELETE change
  RETURN count(*) AS changes
}
RETURN events + users + actions + changes AS deleted
