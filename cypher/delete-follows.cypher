UNWIND $rows AS row
MATCH (follower:User {generation: $generation, key: row[0]})
MATCH (followee:User {generation: $generation, key: row[1]})
WITH follower, followee
MATCH (follower)-[follow:FOLLOWS]->(followee)
DELETE follow
