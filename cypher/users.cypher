UNWIND range(toInteger($from), toInteger($to) - 1) AS key
MATCH (user:User {generation: $generation, key: key})
RETURN key, user.id AS id, user.name AS name, user.attributes AS attributes
