UNWIND $rows AS row
MATCH (follower:User {generation: $generation, key: row[0]})
MATCH (followee:User {generation: $generation, key: row[1]})
CREATE (follower)-[:FOLLOWS {since: row[2]}]->(followee)
