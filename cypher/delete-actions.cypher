UNWIND $rows AS key
MATCH (action:Action {generation: $generation, key: key})
OPTIONAL MATCH (action)<-[:OF]-(event)
DETACH DELETE event, action
