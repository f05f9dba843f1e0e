// The log is in time order, so only its oldest few entries need a look.
MATCH (change:Change {generation: $generation})
WHERE change.version > 0
WITH change ORDER BY change.generation, change.version LIMIT 20
WITH change WHERE change.at < timestamp() - $keepMs
DELETE change
