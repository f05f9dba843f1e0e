UNWIND $rows AS row
MERGE (action:Action {generation: toInteger($generation), key: toInteger(row[0])})
SET action.id = row[1], action.name = row[2], action.attributes = row[3]
