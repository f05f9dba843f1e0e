UNWIND $rows AS key
MATCH (user:User {generation: $generation, key: key})
DETACH DELETE user
