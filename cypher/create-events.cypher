// Only an event that has several rows lists their `times` and `values`. Its `value` is their sum, and is left off if that is 0.
UNWIND $rows AS row
MATCH (action:Action {generation: $generation, key: row[0]})
MATCH (user:User {generation: $generation, key: row[1]})
CREATE (user)-[:PERFORMED]->(:Event {
  user: toInteger(row[1]), time: row[2], action: toInteger(row[0]), generation: toInteger($generation), via: toInteger(row[3]),
  value: row[4], times: row[5], values: row[6]
})-[:OF]->(action)
