UNWIND $rows AS row
MATCH (source:Event {generation: $generation, action: row[0], user: row[1]})
MATCH (target:Event {generation: $generation, action: row[0], user: row[2]})
CREATE (source)-[:PROPAGATED]->(target)
