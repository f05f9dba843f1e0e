UNWIND range(toInteger($from), toInteger($to) - 1) AS key
MATCH (action:Action {generation: $generation, key: key})
RETURN key, action.id AS id, action.name AS name, action.attributes AS attributes
