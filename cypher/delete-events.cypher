UNWIND $rows AS row
MATCH (event:Event {generation: $generation, action: row[0], user: row[1]})
DETACH DELETE event
