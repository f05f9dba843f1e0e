UNWIND $rows AS row
MERGE (user:User {generation: toInteger($generation), key: toInteger(row[0])})
SET user.id = row[1], user.name = row[2], user.attributes = row[3]
